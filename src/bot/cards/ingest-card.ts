import { belongsToOnePlace, type Collection } from "../../access/collections.ts";
import type { IngestResult } from "../../ingest/ingest.ts";
import { plural } from "../../text/clean.ts";
import { explain } from "../explain.ts";
import { isPersonKey } from "../keys.ts";
import { bold, type Card, type Inline, lines, notice, text } from "./card.ts";

const MARKS = { added: "✅", updated: "✅", unchanged: "☑️", skipped: "⏭️", failed: "❌" };
// A sitemap may bring thousands of pages. Those that went in without remark are then only counted.
const MOST_LISTED = 20;

export function progressCard(done: number, total: number): Card {
  return notice(`⏳ Reading ${Math.min(done + 1, total)} of ${total}…`);
}

export function ingestCard(results: IngestResult[], collection: Collection): Card {
  const isIn = ({ status }: IngestResult): boolean => status !== "failed" && status !== "skipped";
  const inside = results.filter(isIn).length;
  const listed =
    results.length <= MOST_LISTED ? results : results.filter((result) => !isIn(result) || result.warnings.length > 0);
  const summary = `${inside} of ${plural(results.length, "file")} ${inside === 1 ? "is" : "are"} in the knowledge base.`;
  return {
    body: [text(bold(summary)), ...(listed.length > 0 ? [lines(...listed.flatMap(resultLines))] : [])],
    footer: inside > 0 ? `Visible to ${readersOf(collection)}.` : undefined,
  };
}

function resultLines({ document, status, passages, tables, warnings, error }: IngestResult): Inline[][] {
  const contents = [
    status,
    passages > 0 && plural(passages, "passage"),
    tables.length > 0 && plural(tables.length, "table"),
  ];
  const detail = error ? explain(error) : contents.filter(Boolean).join(", ");
  return [[`${MARKS[status]} `, bold(document), `: ${detail}`], ...warnings.map((warning) => [`      ${warning}`])];
}

export function readersOf(collection: Collection): string {
  const { visibility, places } = collection;
  if (visibility === "public") return "everyone, guests included";
  if (visibility === "team") return "the whole team";
  if (places.every(isPersonKey)) return "you alone";
  return belongsToOnePlace(collection) ? "this channel only" : plural(places.length, "channel");
}
