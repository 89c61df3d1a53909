import { childElements, type Element, findAll } from "./tree.ts";

// No table that people read is wider. Past this, cells span nothing, so that a small file can't make a vast grid.
const WIDEST_MERGED = 100;
// A label that is merged over rows is repeated in each. A long text is not.
const LONGEST_REPEATED = 200;

const rowsOf = (table: Element): Element[] => findAll(table, "tr");
const cellsOf = (row: Element): Element[] => findAll(row, ({ tag }) => tag === "td" || tag === "th");

/** Whether a table only arranges a page, so that its cells are best read one after another. */
export function isLayoutTable(table: Element): boolean {
  if (table.attributes.role === "presentation" || findAll(table, "table").length > 0) return true;
  const rows = rowsOf(table);
  if (rows.some((row) => childElements(row, "th").length > 0)) return false;
  if (rows.every((row) => cellsOf(row).length <= 1)) return true;
  return findAll(table, ({ tag }) => /^h[1-3]$/.test(tag) || (rows.length === 1 && tag === "pre")).length > 0;
}

/** Each cell in its own column. A cell merged over rows stands in every one, so that a row can be read alone. */
export function tableGrid(table: Element, textOf: (cell: Element) => string): string[][] {
  const hanging: ({ text: string; lastRow: number } | undefined)[] = [];
  return rowsOf(table).map((row, r) => {
    const texts: string[] = [];
    const fillFromAbove = (): void => {
      for (let above = hanging[texts.length]; above && above.lastRow >= r; above = hanging[texts.length]) {
        texts.push(above.text);
      }
    };
    const cells = cellsOf(row);
    for (const cell of cells) {
      fillFromAbove();
      const own = textOf(cell);
      const repeated = own.length <= LONGEST_REPEATED ? own : "";
      const headsColumns = cells.length > 1 && (cell.tag === "th" || r === 0);
      const room = WIDEST_MERGED - texts.length;
      if (room <= 0) texts.push(own);
      for (let c = 0; c < Math.min(span(cell.attributes.colspan), room); c++) {
        const shown = c === 0 || headsColumns;
        hanging[texts.length] = { text: shown ? repeated : "", lastRow: r + span(cell.attributes.rowspan) - 1 };
        texts.push(c === 0 ? own : shown ? repeated : "");
      }
    }
    fillFromAbove();
    return texts;
  });
}

function span(attribute: string | undefined): number {
  return Math.max(1, Number.parseInt(attribute ?? "", 10) || 1);
}
