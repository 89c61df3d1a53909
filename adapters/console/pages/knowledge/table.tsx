import { Hono } from "hono";
import { z } from "zod";
import { sourceOf } from "../../../../src/answer/tables/describe.ts";
import { mayChange } from "../../../../src/bot/callers/ownership.ts";
import { describeTableAs } from "../../../../src/bot/callers/tables.ts";
import { openDocument } from "../../../../src/ingest/browse.ts";
import { firstRows, openTable } from "../../../../src/ingest/browse-tables.ts";
import { LONGEST_DESCRIPTION } from "../../../../src/tables/column-descriptions.ts";
import { contentsOf, headerOf } from "../../../../src/tables/describe/outline.ts";
import type { StoredColumn } from "../../../../src/tables/table.ts";
import { plural } from "../../../../src/text/clean.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleEnv, done, formOf, show } from "../../page.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Field, Form } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card, PageHeader } from "../../ui/layout.tsx";
import { Badge, Notice } from "../../ui/status.tsx";
import { Rows } from "../../ui/table.tsx";
import { tablePath } from "./tables.tsx";

// Two lists in step, so that an emptied field still arrives.
const descriptionsSchema = z.object({ columns: z.array(z.string()), descriptions: z.array(z.string()) });

export const tableRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/:name", allow("member"), async (c) => {
    const { app, caller } = c.var;
    const table = await openTable(app.db, caller.audience, c.req.param("name"));
    const { name, columns, rowCount, notes, documentId } = table;
    const editable = mayChange(caller, await openDocument(app.db, caller.audience, documentId));
    const size = `${plural(rowCount, "row")} and ${plural(columns.length, "column")}`;
    const advice = editable
      ? "Say what a column means, in the words that people ask with. Descriptions outlast new versions of the file."
      : "An admin, or the person who added the file, can describe them.";
    return show(
      c,
      { title: name },
      <>
        <PageHeader
          title={name}
          description={`${size}, from ${sourceOf(table)}`}
          back={{ href: "/knowledge/tables", label: "Tables" }}
        >
          <LinkButton href={`/knowledge/documents/${documentId}`} icon="file">
            Open the file
          </LinkButton>
        </PageHeader>
        {notes.map((note) => (
          <Notice>{note}</Notice>
        ))}
        <Card title="Columns" description={advice} flush>
          <Form action={tablePath(name)} class="column-list">
            {columns.map((column) => (
              <ColumnRow column={column} editable={editable} />
            ))}
            {editable && (
              <footer>
                <Button look="primary">Save descriptions</Button>
              </footer>
            )}
          </Form>
        </Card>
        <Card title="First rows" flush>
          <Rows label="First rows" {...(await firstRows(app, caller.audience, table))} />
        </Card>
      </>,
    );
  })
  .post("/:name", allow("member"), async (c) => {
    const name = c.req.param("name");
    const { columns, descriptions } = await formOf(c, descriptionsSchema);
    const written = new Map(columns.map((column, i) => [column, descriptions[i] ?? ""]));
    await describeTableAs(c.var.app.db, c.var.caller, name, written);
    return done(c, tablePath(name), "Saved. The next question uses these descriptions.");
  });

function ColumnRow({ column, editable }: { column: StoredColumn; editable: boolean }): Html {
  const { name, type, description, label, meaning, guess } = column;
  const [origin, known] =
    Object.entries({
      "The file says": label,
      "A codebook says": !description && meaning,
      "The model guesses": guess,
    }).find(([, text]) => text) ?? [];
  const hint = known && `${origin}: ${known}`;
  return (
    <div class="column-row">
      <div>
        <p class="row">
          <strong>{headerOf(column)}</strong>
          <Badge>{type}</Badge>
        </p>
        <p class="muted small">{contentsOf(column)}</p>
      </div>
      {editable ? (
        <div>
          <input type="hidden" name="columns[]" value={name} />
          <Field
            label={`Description of ${headerOf(column)}`}
            bare
            name="descriptions[]"
            value={description}
            maxlength={LONGEST_DESCRIPTION}
            placeholder="Add a description"
            hint={hint}
          />
        </div>
      ) : (
        <p class={description ? undefined : "muted"}>{description ?? hint}</p>
      )}
    </div>
  );
}
