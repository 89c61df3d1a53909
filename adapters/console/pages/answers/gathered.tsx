// What an answer had to go by.
import type { FullAnswer } from "../../../../src/quality/answers/read.ts";
import { Excerpt, Quotation } from "../../ui/evidence.tsx";
import type { Html } from "../../ui/html.ts";
import { Card } from "../../ui/layout.tsx";
import { ExternalLink } from "../../ui/markdown.tsx";
import { Notice } from "../../ui/status.tsx";
import { Rows } from "../../ui/table.tsx";

const ENDINGS = {
  "no-rows": "The query found no rows.",
  declined: "The model found that the tables don't answer the question.",
  failed: "No query ran.",
};

export function Passages({ passages }: FullAnswer): Html | null {
  if (passages.length === 0) return null;
  return (
    <Card title="Passages" description="As they were when the question was asked.">
      {passages.map(({ document, page, headings, text, score }, i) => (
        <details class="passage" open={i === 0}>
          <summary class="small">
            <strong>{document}</strong>{" "}
            <span class="muted">
              {[page && `page ${page}`, headings.at(-1), `score ${score.toFixed(2)}`].filter(Boolean).join(" · ")}
            </span>
          </summary>
          <div class="excerpt">
            <Quotation text={text} />
          </div>
        </details>
      ))}
    </Card>
  );
}

export function Queries({ sql: query }: FullAnswer): Html | null {
  if (!query) return null;
  return (
    <Card title="SQL" description="Each query that the model wrote.">
      {query.attempts.map(({ sql, error }) => [<pre>{sql}</pre>, error && <Notice tone="warning">{error}</Notice>])}
      {query.kind === "rows" ? (
        <Excerpt source={query.evidence.document}>
          <Rows label="The rows that the query gave" columns={query.evidence.columns} rows={query.evidence.rows} />
        </Excerpt>
      ) : (
        <p class="muted">{ENDINGS[query.kind]}</p>
      )}
    </Card>
  );
}

export function Web({ web }: FullAnswer): Html | null {
  if (!web) return null;
  return (
    <Card title="From the web">
      {web.results.length === 0 && <p class="muted">The search found nothing.</p>}
      {web.failures.map(({ service, reason }) => (
        <Notice tone="warning">{`${service}: ${reason}`}</Notice>
      ))}
      {web.results.map(({ title, url, text }) => (
        <Excerpt source={<ExternalLink href={url}>{title}</ExternalLink>}>
          <blockquote dir="auto">{text}</blockquote>
        </Excerpt>
      ))}
    </Card>
  );
}
