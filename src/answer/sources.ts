import type { Hit } from "../search/passage.ts";
import type { ListedSource } from "../verify/claim.ts";
import { rowsAsText } from "../verify/source-of.ts";
import type { WebResult } from "../web/service.ts";
import type { TableEvidence } from "./tables/evidence.ts";

/** What a model reads, and what a citation of it needs. */
export type Source = ListedSource &
  ({ kind: "passage"; hit: Hit } | { kind: "rows"; table: TableEvidence } | { kind: "web"; page: WebResult });

const ROWS_CHARACTERS = 5_000;

export function passageSource(hit: Hit): Source {
  const title = [hit.document, ...hit.headings].join(" > ");
  return { kind: "passage", hit, title, text: hit.text, date: hit.modified.slice(0, 10) };
}

export function rowsSource(table: TableEvidence): Source {
  const { document, sql, columns, rows, capped, notes } = table;
  const all = rowsAsText(columns, rows);
  const lastWholeRow = all.lastIndexOf("\n", ROWS_CHARACTERS);
  const shown = all.length > ROWS_CHARACTERS && lastWholeRow > 0 ? all.slice(0, lastWholeRow) : all;
  const extent = [
    capped ? `The result has more than ${rows.length} rows.` : rows.length > 1 && `The result has ${rows.length} rows.`,
    (capped || shown !== all) && "Not all of them are shown.",
  ];
  const text = [shown, ...extent, ...notes].filter(Boolean).join("\n");
  return { kind: "rows", table, title: `${document}: ${sql}`, text };
}

export function webSource(page: WebResult): Source {
  return { kind: "web", page, title: `${page.service}: ${page.title}`, text: page.text, date: page.date };
}

export function nameOf(source: Source): string {
  if (source.kind === "web") return source.page.title;
  return source.kind === "rows" ? source.table.document : source.hit.document;
}
