import type { SqlResult } from "../../tables/run-sql.ts";
import type { SqlCitation } from "../outcome.ts";

export interface TableEvidence extends Omit<SqlCitation, "kind" | "n"> {
  /** What is needed to read the rows, as plain sentences: units, what codes stand for, the other files of a join. */
  notes: string[];
}

/** Gives nothing for a query that read no table: its rows would be the model's own words. */
export function toEvidence({ tables, ...result }: SqlResult): TableEvidence | undefined {
  const [first] = tables;
  if (!first) return undefined;
  const others = new Set(tables.map(({ document }) => document).filter((name) => name !== first.document));
  const joinedIds = new Set(tables.map(({ documentId }) => documentId).filter((id) => id !== first.documentId));
  const mentioned = new Set([...result.columns, ...result.sql.split(/[^\p{L}\p{M}\p{N}_]+/u)]);
  const used = tables.flatMap(({ columns }) => columns).filter(({ name }) => mentioned.has(name));
  const notes = [
    ...(others.size > 0 ? [`The query also reads ${[...others].join(", ")}.`] : []),
    ...used.flatMap(({ name, label, meaning = label }) => (meaning ? `${name} means: ${meaning}` : [])),
    ...used.flatMap(({ name, unit }) => (unit ? `${name} is in ${unit}.` : [])),
    ...used.flatMap(({ name, valueLabels = {} }) => {
      const shown = new Set(result.rows.map((row) => `${row[result.columns.indexOf(name)]}`));
      const codes = Object.entries(valueLabels).filter(([code]) => shown.has(code) || mentioned.has(code));
      return codes.length > 0 ? `In ${name}, ${codes.map(([code, label]) => `${code} = ${label}`).join(", ")}.` : [];
    }),
  ];
  const { documentId, document, url } = first;
  return {
    documentId,
    document,
    url: url ?? undefined,
    ...(others.size > 0 && { joined: [...others] }),
    ...(joinedIds.size > 0 && { joinedIds: [...joinedIds] }),
    ...result,
    notes,
  };
}

export function citeTable(n: number, { notes: _notes, ...evidence }: TableEvidence): SqlCitation {
  return { kind: "sql", n, ...evidence };
}
