import { Hono } from "hono";
import { Duration } from "luxon";
import { z } from "zod";
import type { Caller } from "../../../../src/access/caller.ts";
import { namedCollections } from "../../../../src/bot/callers/collections.ts";
import { mayChange } from "../../../../src/bot/callers/ownership.ts";
import { addSourceAs, removeSourceAs, sourcesShownTo, syncSourceAs } from "../../../../src/bot/callers/sources.ts";
import { explain } from "../../../../src/bot/explain.ts";
import { KbError } from "../../../../src/errors.ts";
import type { ListedSource } from "../../../../src/ingest/sources/registry.ts";
import { plural } from "../../../../src/text/clean.ts";
import { whole } from "../../../../src/text/units.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleEnv, done, formOf, idOf, show } from "../../page.ts";
import { Button } from "../../ui/button.tsx";
import { Field, Form } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card, Empty } from "../../ui/layout.tsx";
import { Badge, Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { CollectionField, collectionLabel, Frame } from "./frame.tsx";
import { summaryOf } from "./results.tsx";

const PATH = "/knowledge/sources";

export const syncRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("member"), async (c) => {
    const { app, caller } = c.var;
    const sources = await sourcesShownTo(app.db, caller);
    const every = Duration.fromObject({ minutes: app.config.sources.syncMinutes }, { locale: "en" })
      .rescale()
      .toHuman();
    return show(
      c,
      { title: "Sources" },
      <Frame tab={PATH}>
        <Card flush>
          {sources.length > 0 ? (
            <Table label="Sources" rows={sources} columns={columnsFor(caller)} />
          ) : (
            <Empty icon="sync" title="No sources yet">
              Add a web page or a sitemap below, and its documents are kept up to date.
            </Empty>
          )}
        </Card>
        <Card
          title="Add a source"
          description={
            <>
              It is read now, and again every {every}. Folders and git repositories are added with{" "}
              <code>kb source add</code>.
            </>
          }
        >
          <Form action={PATH}>
            <div class="fields">
              <Field
                label="Address of a page or a sitemap"
                type="url"
                name="url"
                required
                placeholder="https://example.com/sitemap.xml"
              />
              <CollectionField collections={await namedCollections(app.db, caller)} />
            </div>
            <Button look="primary">Add source</Button>
          </Form>
        </Card>
      </Frame>,
    );
  })
  .post("/", allow("member"), async (c) => {
    const { url, collection } = await formOf(c, z.object({ url: z.string(), collection: z.string().optional() }));
    const results = await addSourceAs(c.var.app, c.var.caller, url, collection);
    const [first] = results;
    // The form keeps the address, which may only be mistyped.
    if (first?.error && results.length === 1) throw new KbError(first.error.code, explain(first.error));
    const { message, tone } = summaryOf(results);
    return done(c, PATH, message, tone);
  })
  .post("/:id/sync", allow("member"), async (c) => {
    const { message, tone } = summaryOf(await syncSourceAs(c.var.app, c.var.caller, idOf(c)));
    return done(c, PATH, message, tone);
  })
  .post("/:id/remove", allow("member"), async (c) => {
    const removed = await removeSourceAs(c.var.app, c.var.caller, idOf(c));
    return done(c, PATH, `Removed the source and ${plural(removed.length, "document")}.`);
  });

function columnsFor(caller: Caller): Column<ListedSource>[] {
  return [
    {
      title: "Source",
      kind: "main",
      cell: ({ name, kind, location, error }) => (
        <>
          <strong>{name}</strong>
          <p class="muted small">{[kind, location].filter(Boolean).join(" · ")}</p>
          {error && <p class="small failure">{error}</p>}
        </>
      ),
    },
    { title: "Collection", cell: ({ collection }) => <Badge>{collectionLabel(collection)}</Badge>, minor: true },
    { title: "Documents", kind: "number", cell: ({ documents }) => whole(documents), minor: true },
    {
      title: "Last sync",
      cell: ({ syncedAt }) => <span class="muted">{syncedAt ? <Time at={syncedAt} /> : "Not yet"}</span>,
      minor: true,
    },
    { title: "Actions", kind: "actions", cell: (source) => mayChange(caller, source) && <Actions source={source} /> },
  ];
}

function Actions({ source: { id, name, documents } }: { source: ListedSource }): Html {
  return (
    <div class="row">
      <Form action={`${PATH}/${id}/sync`} class="row">
        <Button look="quiet" small aria-label={`Sync ${name}`}>
          Sync
        </Button>
      </Form>
      <Form
        action={`${PATH}/${id}/remove`}
        class="row"
        confirm={`Remove ${name} and its ${plural(documents, "document")}?`}
      >
        <Button look="quiet" small aria-label={`Remove ${name}`}>
          Remove
        </Button>
      </Form>
    </div>
  );
}
