import type { Marks } from "../../../src/answer/in-context.ts";
import type { NumberedPassage } from "../../../src/ingest/browse.ts";
import { type Block, blocksOf, cellsOf, headerRows, LIST_MARKER } from "../../../src/search/blocks.ts";
import type { Span } from "../../../src/verify/find-quote.ts";
import type { Child, Html } from "./html.ts";
import { Scroller } from "./table.tsx";

/** Gives the next piece of a passage with its quoted words highlighted. Pieces are asked for in their order. */
type Highlight = (piece: string) => Child[];

/** A stretch of a document as Footnote read it. */
export function DocumentText({ passages, marks }: { passages: NumberedPassage[]; marks?: Marks }): Html {
  return (
    <div class="document prose">
      {passages.map(({ ordinal, page, headings, text }, i) => {
        const before = passages[i - 1];
        const differs = headings.findIndex((heading, level) => heading !== before?.headings[level]);
        const highlight = highlighter(text, marks?.get(ordinal) ?? []);
        return (
          <>
            {page !== null && page !== before?.page && <p class="page-break eyebrow">Page {page}</p>}
            {headings.map(
              (heading, level) =>
                differs >= 0 && level >= differs && (level === 0 ? <h2>{heading}</h2> : <h3>{heading}</h3>),
            )}
            {blocksOf(text).map((block) => blockOf(block, highlight))}
          </>
        );
      })}
    </div>
  );
}

function blockOf({ kind, lines }: Block, highlight: Highlight): Html {
  switch (kind) {
    case "paragraph":
      return <p dir="auto">{lines.map(highlight)}</p>;
    case "code":
      return <pre>{highlight(lines.filter((line) => !/^\s*`{3}/.test(line)).join("\n"))}</pre>;
    case "list":
      return <ul class="items">{lines.map((line) => item(line, highlight))}</ul>;
    case "table": {
      const top = headerRows(lines);
      const row = (line: string, i: number): Html => (
        <tr>
          {cellsOf(line).map((cell) =>
            i < top && cell ? <th scope="col">{highlight(cell)}</th> : <td>{highlight(cell)}</td>,
          )}
        </tr>
      );
      return (
        <Scroller>
          <table>
            <tbody>{lines.map(row)}</tbody>
          </table>
        </Scroller>
      );
    }
  }
}

function item(line: string, highlight: Highlight): Html {
  const [marker = ""] = LIST_MARKER.exec(line) ?? [];
  return (
    <li>
      <span class="muted">{marker.replace("-", "•")}</span>
      <span>{highlight(line.slice(marker.length))}</span>
    </li>
  );
}

function highlighter(text: string, spans: Span[]): Highlight {
  const ordered = spans.toSorted((a, b) => a.start - b.start);
  let next = 0;
  return (piece) => {
    let at = text.indexOf(piece, next);
    if (at < 0) return [piece];
    next = at + piece.length;
    const parts: Child[] = [];
    for (const span of ordered) {
      const [start, end] = [Math.max(span.start, at), Math.min(span.end, next)];
      if (start >= end) continue;
      // The space between two quoted sentences is part of the quote.
      const from = parts.length > 0 && !text.slice(at, start).trim() ? at : start;
      parts.push(text.slice(at, from), <mark>{text.slice(from, end)}</mark>);
      at = end;
    }
    return [...parts, text.slice(at, next)];
  };
}
