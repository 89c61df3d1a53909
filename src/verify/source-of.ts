import type { Cell, Reading } from "../readers/reading.ts";
import type { Source } from "./grounds.ts";

/** A file as one source. */
export function sourceOf(name: string, { sections, tables }: Reading): Source {
  const prose = sections.map(({ headings, text }) => [headings.join(" > "), text].filter(Boolean).join("\n"));
  const tabular = tables.map(({ title, notes, columns, rows, totals }) => {
    const labelled = [...rows, ...totals].map((row) =>
      row.map((cell, i) => columns[i]?.valueLabels?.[String(cell)] ?? cell),
    );
    return [
      title,
      ...notes,
      rowsAsText(
        columns.map(({ header }) => header),
        labelled,
      ),
    ]
      .filter(Boolean)
      .join("\n");
  });
  return { title: name, text: [...prose, ...tabular].join("\n\n") };
}

/** A line a row, with each cell beside its column's name, so that a number can be told from its neighbour's. */
export function rowsAsText(columns: string[], rows: Cell[][]): string {
  const show = (cell: Cell): string => String(cell ?? "(empty)").replace(/\s+/g, " ");
  return rows.map((row) => row.map((cell, i) => `${columns[i]}: ${show(cell)}`).join(" | ")).join("\n");
}
