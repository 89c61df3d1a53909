// Sources in full, for those who weigh an answer against them.
import { locationOf } from "../../../src/answer/citations.ts";
import type { Citation } from "../../../src/answer/outcome.ts";
import { COMPLAINTS } from "../../../src/quality/complaints.ts";
import type { Feedback } from "../../../src/quality/feedback.ts";
import { DocumentText } from "./document-text.tsx";
import type { Child, Html, Parent } from "./html.ts";
import { ExternalLink, Markdown } from "./markdown.tsx";
import { Badge } from "./status.tsx";
import { Rows, Scroller } from "./table.tsx";

const LONGEST_UNSCROLLED = 600;

/** An answer whose marks lead to the `Cited` on the same page. */
export function Marked({ text, citations }: { text: string; citations: Citation[] }): Html {
  const linked = (piece: string): Child => {
    const n = citations.find(({ n }) => piece.trim() === `[${n}]`)?.n;
    return n === undefined ? (
      piece
    ) : (
      <a class="mark" href={`#cited-${n}`}>
        <span class="visually-hidden">Footnote </span>
        {n}
      </a>
    );
  };
  return <Markdown text={text} words={(words) => words.split(/( ?\[\d+\])/).map(linked)} />;
}

export function Cited({ citation }: { citation: Citation }): Html {
  const { n, document, url } = citation;
  const source = (
    <>
      <span class="mark">{n}</span> <ExternalLink href={url}>{document}</ExternalLink>
    </>
  );
  return (
    <Excerpt id={`cited-${n}`} source={source} where={citation.kind === "web" ? "from the web" : locationOf(citation)}>
      {citation.kind === "sql" ? (
        <>
          <pre>{citation.sql}</pre>
          <Rows label={`The rows of footnote ${n}`} columns={citation.columns} rows={citation.rows} />
          {citation.capped && <p class="muted small">The query gave more rows than these.</p>}
        </>
      ) : (
        <blockquote dir="auto">{citation.quote}</blockquote>
      )}
    </Excerpt>
  );
}

export function Excerpt({ id, source, where, children }: Parent & { id?: string; source: Child; where?: Child }): Html {
  return (
    <div class="excerpt" id={id}>
      <p class="small">
        <strong>{source}</strong> <span class="muted">{where}</span>
      </p>
      {children}
    </div>
  );
}

/** A passage of a document. A long one scrolls, so that what stands after it stays in sight. */
export function Quotation({ text }: { text: string }): Html {
  const quoted = (
    <blockquote>
      <DocumentText passages={[{ ordinal: 0, page: null, headings: [], text }]} />
    </blockquote>
  );
  return text.length > LONGEST_UNSCROLLED ? <Scroller>{quoted}</Scroller> : quoted;
}

export function Complaints({ feedback }: { feedback: Feedback[] }): Html {
  return (
    <>
      {feedback.map(({ reasons, comment }) => (
        <div class="excerpt">
          <p class="row">
            {reasons.map((reason) => (
              <Badge tone="bad" icon="down">
                {COMPLAINTS[reason]}
              </Badge>
            ))}
          </p>
          {comment && <blockquote dir="auto">{comment}</blockquote>}
        </div>
      ))}
    </>
  );
}
