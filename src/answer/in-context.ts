// Finds a citation's quote again in its document, as that is now.
import { type Audience, visibleDocuments } from "../access/audience.ts";
import { type NumberedPassage, passagesOf } from "../ingest/browse.ts";
import { type Queryable, sql } from "../store/database.ts";
import { findQuote, type Span } from "../verify/find-quote.ts";
import type { PassageCitation } from "./outcome.ts";

/** The quoted stretches of each passage, by its ordinal. */
export type Marks = Map<number, Span[]>;

const CANDIDATES = 10;
const TELLING_WORDS = 40;
const SEPARATOR = "\n\n";

/** Empty, if a later version no longer has those words. */
export async function locateQuote(db: Queryable, audience: Audience, citation: PassageCitation): Promise<Marks> {
  const { documentId, quote, page, heading } = citation;
  const words = [...new Set(quote.match(/[\p{L}\p{N}]+/gu))].sort((a, b) => b.length - a.length);
  const candidates = await db.query<NumberedPassage>(sql`
    select ordinal, page, headings, text from footnote.passages
    where document_id = ${documentId} and document_id in (${visibleDocuments(audience)})
    order by (select count(*) from unnest(${words.slice(0, TELLING_WORDS)}::text[]) as word where strpos(text, word) > 0) desc,
      -- The same sentence may stand in several places, and the citation says which.
      page is not distinct from ${page}::int desc,
      headings[cardinality(headings)] is not distinct from ${heading}::text desc, ordinal
    limit ${CANDIDATES}`);
  const within = candidates.map((passage) => marksIn([passage], quote)).find(({ size }) => size > 0);
  const [best] = candidates;
  if (within || !best) return within ?? new Map();
  // Search joins neighbours, so a quote may run from one into the next.
  return marksIn(await passagesOf(db, audience, documentId, { offset: best.ordinal - 2, limit: 5 }), quote);
}

function marksIn(passages: NumberedPassage[], quote: string): Marks {
  const spans = findQuote(quote, passages.map(({ text }) => text).join(SEPARATOR));
  const marks: Marks = new Map();
  let from = 0;
  for (const { ordinal, text } of passages) {
    const own = spans.filter(({ start }) => start >= from && start < from + text.length);
    if (own.length > 0)
      marks.set(
        ordinal,
        own.map(({ start, end }) => ({ start: start - from, end: end - from })),
      );
    from += text.length + SEPARATOR.length;
  }
  return marks;
}
