import { Hono } from "hono";
import { z } from "zod";
import { removeDocumentAs } from "../../../../src/bot/callers/documents.ts";
import { mayChange } from "../../../../src/bot/callers/ownership.ts";
import { type DocumentEntry, openDocument, passagesOf } from "../../../../src/ingest/browse.ts";
import { browseTables } from "../../../../src/ingest/browse-tables.ts";
import { plural } from "../../../../src/text/clean.ts";
import { allow } from "../../../http/guard.ts";
import { sendOriginal } from "../../download.ts";
import { type ConsoleContext, type ConsoleEnv, done, idOf, queryOf, show } from "../../page.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { DocumentText } from "../../ui/document-text.tsx";
import { Form } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card, Facts, PageHeader } from "../../ui/layout.tsx";
import { ExternalLink } from "../../ui/markdown.tsx";
import { offsetSchema, SlicePager } from "../../ui/navigation.tsx";
import { Notice, Time } from "../../ui/status.tsx";
import { collectionLabel } from "./frame.tsx";
import { TableList } from "./tables.tsx";

const PASSAGES = 30;

const documentOf = (c: ConsoleContext): Promise<DocumentEntry> =>
  openDocument(c.var.app.db, c.var.caller.audience, idOf(c));

export const documentRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/:id", allow("member"), async (c) => {
    const { app, caller } = c.var;
    const document = await documentOf(c);
    const { id, name, collection, url, warnings, storedAt } = document;
    const slice = { offset: queryOf(c, z.object({ from: offsetSchema.default(0) })).from, limit: PASSAGES };
    const tables = await browseTables(app.db, caller.audience, { documentId: id, offset: 0, limit: document.tables });
    return show(
      c,
      { title: name },
      <>
        <PageHeader title={name} back={{ href: "/knowledge", label: "Documents" }}>
          <LinkButton href={`${c.req.path}/original`} icon="download">
            Download
          </LinkButton>
          {mayChange(caller, document) && <RemoveDocument document={document} />}
        </PageHeader>
        {warnings.map((warning) => (
          <Notice tone="warning">{warning}</Notice>
        ))}
        <Card>
          <Facts
            facts={{
              Collection: collectionLabel(collection),
              Contents: contentsOf(document),
              Updated: <Time at={storedAt} />,
              Address: url && <ExternalLink href={url}>{url}</ExternalLink>,
            }}
          />
        </Card>
        {tables.total > 0 && (
          <Card title="Tables" flush>
            <TableList tables={tables.items} />
          </Card>
        )}
        <Card title="Text" description="As Footnote read it. Answers quote from this." flush>
          <DocumentText passages={await passagesOf(app.db, caller.audience, id, slice)} />
          <SlicePager {...slice} total={document.passages} path={c.req.path} />
        </Card>
      </>,
    );
  })
  .get("/:id/original", allow("member"), async (c) => sendOriginal(c, await documentOf(c)))
  .post("/:id/remove", allow("member"), async (c) => {
    const { name } = await removeDocumentAs(c.var.app, c.var.caller, idOf(c));
    return done(c, "/knowledge", `Removed ${name}.`);
  });

export function contentsOf({ pages, passages, tables }: DocumentEntry): string {
  if (tables > 0) return plural(tables, "table");
  return pages ? plural(pages, "page") : plural(passages, "passage");
}

export function RemoveDocument({ document: { id, name }, quiet }: { document: DocumentEntry; quiet?: boolean }): Html {
  return (
    <Form
      action={`/knowledge/documents/${id}/remove`}
      class="row"
      confirm={`Remove ${name}? Answers will no longer draw on it.`}
    >
      <Button look={quiet ? "quiet" : "danger"} small={quiet} aria-label={`Remove ${name}`}>
        Remove
      </Button>
    </Form>
  );
}
