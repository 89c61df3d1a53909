import { Hono } from "hono";
import { z } from "zod";
import { locationOf } from "../../../../src/answer/citations.ts";
import { locateQuote } from "../../../../src/answer/in-context.ts";
import type { PassageCitation, SqlCitation } from "../../../../src/answer/outcome.ts";
import { type Footnote, openFootnote } from "../../../../src/bot/callers/open-footnote.ts";
import { passagesOf } from "../../../../src/ingest/browse.ts";
import { plural } from "../../../../src/text/clean.ts";
import { allow } from "../../../http/guard.ts";
import { sendOriginal } from "../../download.ts";
import { type ConsoleContext, type ConsoleEnv, idOf, queryOf, show } from "../../page.ts";
import { LinkButton } from "../../ui/button.tsx";
import { DocumentText } from "../../ui/document-text.tsx";
import { type Html, webUrl } from "../../ui/html.ts";
import { Card, PageHeader } from "../../ui/layout.tsx";
import { offsetSchema, SlicePager } from "../../ui/navigation.tsx";
import { Notice } from "../../ui/status.tsx";
import { Rows } from "../../ui/table.tsx";

const PASSAGES = 20;
const BEFORE_THE_QUOTE = 6;

const footnoteOf = (c: ConsoleContext): Promise<Footnote> =>
  openFootnote(c.var.app, c.var.platforms, c.var.caller, { answerId: c.req.param("answer") ?? "", n: idOf(c, "n") });

export const sourceRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/:answer/:n", allow("guest"), async (c) => {
    const footnote = await footnoteOf(c);
    const { citation, document } = footnote;
    const where = [`Footnote ${citation.n}`, locationOf(citation)].filter(Boolean).join(" · ");
    return show(
      c,
      { title: document.name, scripts: ["source-panel"] },
      <div class="source stack" data-panel>
        <PageHeader title={document.name} description={where}>
          {webUrl(document.url) && (
            <LinkButton href={webUrl(document.url)} target="_blank" rel="noreferrer" icon="external" small>
              Open at its source
            </LinkButton>
          )}
          <LinkButton href={`${c.req.path}/original`} icon="download" small>
            Download
          </LinkButton>
        </PageHeader>
        {citation.kind === "sql" ? (
          <Query citation={citation} isOutdated={footnote.isOutdated} />
        ) : (
          await quoteInContext(c, footnote, citation)
        )}
      </div>,
    );
  })
  .get("/:answer/:n/original", allow("guest"), async (c) => sendOriginal(c, (await footnoteOf(c)).document));

async function quoteInContext(c: ConsoleContext, footnote: Footnote, citation: PassageCitation): Promise<Html> {
  const { db } = c.var.app;
  const { audience, document, isOutdated } = footnote;
  const marks = await locateQuote(db, audience, citation);
  const [first = 0] = marks.keys();
  const { from = Math.max(0, first - BEFORE_THE_QUOTE) } = queryOf(c, z.object({ from: offsetSchema.optional() }));
  const slice = { offset: from, limit: PASSAGES };
  return (
    <>
      {marks.size === 0 ? (
        <Notice tone="warning">
          {isOutdated ? "The document has changed, and no longer says:" : "These words could not be found again:"}{" "}
          <q>{citation.quote}</q>
        </Notice>
      ) : (
        isOutdated && (
          <Notice>The document has changed since this answer was given. It still has the quoted words.</Notice>
        )
      )}
      <Card flush>
        <DocumentText passages={await passagesOf(db, audience, document.id, slice)} marks={marks} />
        <SlicePager {...slice} total={document.passages} path={c.req.path} />
      </Card>
    </>
  );
}

function Query({ citation, isOutdated }: { citation: SqlCitation; isOutdated: boolean }): Html {
  const { sql, columns, rows, capped } = citation;
  const count = plural(rows.length, "row");
  return (
    <>
      {isOutdated && <Notice tone="warning">The file has changed since. These are the rows as they were then.</Notice>}
      <Card title="Query" description="The SQL that was run on the file's table.">
        <pre>{sql}</pre>
      </Card>
      <Card title="Result" description={capped ? `The first ${count}; the query has more.` : count} flush>
        <Rows label="The query's rows" columns={columns} rows={rows} />
      </Card>
    </>
  );
}
