import { Parser } from "htmlparser2";
import { KbError } from "../../errors.ts";
import { oneLine } from "../../text/clean.ts";
import { checkTableSize } from "../limits.ts";
import type { Cell, Reading } from "../reading.ts";
import { tidy } from "./cells/text.ts";
import { type Merge, mergedSheet } from "./merged-sheet.ts";
import { readSheets } from "./read-sheets.ts";

interface HtmlTable {
  grid: Cell[][];
  merges: Merge[];
  /** For each column, the first row that no cell from above reaches down into. */
  freeFrom: number[];
  cell?: (Merge & { text: string }) | undefined;
}

/** Browsers take no wider span than this. */
const MAX_COLSPAN = 1_000;

/** Many web applications export an HTML table and call it .xls. */
export function readHtmlTables(name: string, html: string): Reading {
  const tables: HtmlTable[] = [];
  const open: HtmlTable[] = [];
  let hidden = false;
  const append = (text: string): void => {
    const cell = open.at(-1)?.cell;
    if (cell && !hidden) cell.text += text;
  };
  new Parser({
    onopentag(tag, { rowspan, colspan }) {
      const table = open.at(-1);
      hidden = tag === "script" || tag === "style";
      if (tag === "table") {
        open.push({ grid: [], merges: [], freeFrom: [] });
        tables.push(open.at(-1) as HtmlTable);
      } else if (table && (tag === "tr" || tag === "caption")) table.grid.push([]);
      if (table && /^(td|th|caption)$/.test(tag)) openCell(name, table, Number(rowspan) || 1, Number(colspan) || 1);
      else if (/^(br|p|div|li)$/.test(tag)) append(" ");
    },
    ontext: append,
    onclosetag(tag) {
      const table = open.at(-1);
      hidden = false;
      if (tag === "table") open.pop();
      else if (table && /^(td|th|caption)$/.test(tag)) closeCell(table);
    },
  }).end(html);

  if (tables.length === 0) {
    throw new KbError(
      "no-table",
      `${name} is a web page with no table in it. If it was downloaded, the site may have sent a sign-in page instead.`,
    );
  }
  const sheets = tables.map(({ grid, merges }) => mergedSheet(grid, merges));
  const reading = readSheets(
    name,
    sheets.map(({ sheet }, i) => (sheets.length > 1 ? { ...sheet, title: `Table ${i + 1}` } : sheet)),
  );
  return { ...reading, warnings: [...reading.warnings, ...sheets.flatMap(({ warnings }) => warnings)] };
}

function openCell(name: string, table: HtmlTable, rows: number, colspan: number): void {
  if (table.grid.length === 0) table.grid.push([]);
  const row = table.grid.length - 1;
  const cells = table.grid[row] as Cell[];
  while ((table.freeFrom[cells.length] ?? 0) > row) cells.push(null);
  const columns = Math.min(Math.max(colspan, 1), MAX_COLSPAN);
  table.cell = { row, column: cells.length, rows, columns, text: "" };
  for (let i = 0; i < columns; i++) table.freeFrom[cells.push(null) - 1] = row + rows;
  checkTableSize(name, row, cells.length);
}

function closeCell(table: HtmlTable): void {
  if (!table.cell) return;
  const { text, ...merge } = table.cell;
  (table.grid[merge.row] as Cell[])[merge.column] = tidy(oneLine(text));
  if (merge.rows > 1 || merge.columns > 1) table.merges.push(merge);
  table.cell = undefined;
}
