import stringWidth from "fast-string-width";
import colors from "picocolors";
import type { Cell, Column, Reading, Section, Table } from "../../src/readers/reading.ts";
import { type SqlNames, sqlNames } from "../../src/tables/sql-names.ts";
import { clean, oneLine, plural, truncate } from "../../src/text/clean.ts";

const LINE_WIDTH = 110;
const CELL_WIDTH = 24;
const SHOWN_VALUE_LABELS = 4;

export function readingJson(file: string, { sections, tables, ...rest }: Reading): object {
  const names = sqlNames(file, tables);
  return {
    file,
    sections: sections.map((section) => ({ ...section, heading: section.headings.join(" > ") || undefined })),
    tables: tables.map(({ title, columns, rows, totals, notes }, t) => ({
      name: names[t]?.table,
      title,
      columns: columns.map((column, c) => ({ name: names[t]?.columns[c], ...column })),
      // Every row of the file is shown. `totalRows` points at those that SQL leaves out.
      rows: [...rows, ...totals],
      totalRows: totals.map((_, i) => rows.length + i),
      notes,
    })),
    ...rest,
  };
}

export function showReading(file: string, { pages, sections, tables, warnings }: Reading, limit: number): string {
  const counts = Object.entries({ page: pages, section: sections.length, table: tables.length });
  const summary = counts.flatMap(([noun, count]) => (count ? plural(count, noun) : [])).join(", ");
  return [
    `${colors.bold(oneLine(clean(file)))}: ${summary}`,
    ...warnings.map((warning) => `  ${colors.yellow("warning")}: ${warning}`),
    ...sections.slice(0, limit).flatMap(showSection),
    ...more(sections.length - limit, "section"),
    ...sqlNames(file, tables).flatMap((names, t) => showTable(tables[t] as Table, names, limit)),
    "",
  ].join("\n");
}

function showSection({ page, headings, text }: Section): string[] {
  const place = [page && `page ${page}`, headings.join(" > ")].filter(Boolean).join(", ");
  return ["", ...(place ? [`  ${colors.bold(place)}`] : []), `  ${truncate(oneLine(text), LINE_WIDTH * 2)}`];
}

function showTable({ title, columns, rows, totals, notes }: Table, names: SqlNames, limit: number): string[] {
  const sample: Cell[][] = [];
  for (const row of rows) if (sample.push(row) === limit) break;
  const size = `${plural(rows.length, "row")}, ${plural(columns.length, "column")}`;
  const cells = [names.columns, ...sample, ...totals.slice(0, limit)].map((row) =>
    row.map((cell) => truncate(oneLine(String(cell ?? "")), CELL_WIDTH)),
  );
  const [header = "", ...lines] = align(cells);
  return [
    "",
    `  ${colors.bold(names.table)}${title ? ` (${title})` : ""}: ${size}`,
    ...notes.slice(0, limit).map((note) => `  note: ${truncate(oneLine(note), LINE_WIDTH)}`),
    "",
    ...align(columns.map((column, c) => [names.columns[c] ?? "", column.type, describe(column, names.columns[c])])),
    "",
    colors.bold(header),
    ...lines.slice(0, sample.length),
    ...more(rows.length - limit, "row"),
    ...(totals.length > 0 ? ["  Totals, which queries leave out:", ...lines.slice(sample.length)] : []),
    ...more(totals.length - limit, "total"),
  ];
}

function describe({ header, label, unit, valueLabels = {} }: Column, name?: string): string {
  const codes = Object.entries(valueLabels).map(([code, meaning]) => `${code} = ${meaning}`);
  const shown = codes.length > SHOWN_VALUE_LABELS ? [...codes.slice(0, SHOWN_VALUE_LABELS), "…"] : codes;
  const parts = [header !== name && header && `"${header}"`, label, unit && `in ${unit}`, shown.join(", ")];
  return truncate(oneLine(parts.filter(Boolean).join("; ")), LINE_WIDTH);
}

/** Pads cells into columns. Those that would begin past the end of the line are left off. */
function align(rows: string[][]): string[] {
  const widths: number[] = [];
  for (let c = 0, used = 0; c < (rows[0]?.length ?? 0) && used < LINE_WIDTH - CELL_WIDTH / 2; c++) {
    const width = rows.reduce((widest, row) => Math.max(widest, stringWidth(row[c] ?? "")), 0);
    widths.push(width);
    used += width + 2;
  }
  return rows.map((row) => {
    const padded = widths.map((width, c) => `${row[c]}${" ".repeat(width - stringWidth(row[c] ?? ""))}`);
    return `    ${padded.join("  ")}${row.length > widths.length ? "  …" : ""}`.trimEnd();
  });
}

const more = (count: number, noun: string): string[] =>
  count > 0 ? [colors.dim(`  … ${plural(count, `more ${noun}`)}`)] : [];
