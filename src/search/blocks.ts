export interface Block {
  kind: "paragraph" | "list" | "table" | "code";
  /** A paragraph has one. A table's first is its header, and code's first and last are its fences. */
  lines: string[];
}

/** A line or a cell that stands for what a passage leaves out, as after a header that it repeats. */
export const GAP = "…";

const MOST_HEADER_ROWS = 3;
const YEAR = /^(?:19|20)\d\d$/;
const AMOUNT = /^[^\p{L}]+$/u;
const FENCE = /^\s*(`{3,})/;
export const LIST_MARKER = /^\s*(?:-|\d{1,9}\.) /;

/** The blocks of a section's or a passage's text. A `GAP` stays inside its table, or stands as a paragraph. */
export function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let open: Block | undefined;
  let fence: string | undefined;
  for (const line of text.split("\n")) {
    if (fence) {
      open?.lines.push(line);
      if (line.trim() === fence) [open, fence] = [undefined, undefined];
    } else if (line.trim()) {
      fence = FENCE.exec(line)?.[1];
      const kind = fence ? "code" : kindOf(line, open);
      if (kind === "paragraph" || kind === "code" || open?.kind !== kind) {
        open = { kind, lines: [] };
        blocks.push(open);
      }
      open.lines.push(line);
    } else {
      open = undefined;
    }
  }
  return blocks;
}

function kindOf(line: string, open: Block | undefined): Block["kind"] {
  if (line.startsWith("|") || (line === GAP && open?.kind === "table")) return "table";
  return LIST_MARKER.test(line) ? "list" : "paragraph";
}

/** Whether a paragraph ends by announcing what follows it. */
export function leadsIn(text: string): boolean {
  return /[:：]$/.test(text);
}

export function cellsOf(row: string): string[] {
  return row
    .replace(/^\||(?<!\\)\|$/g, "")
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim());
}

export function rowOf(cells: string[]): string {
  return `| ${cells.join(" | ")} |`;
}

/** How many rows a table's header takes. Reports stack them: "Year ended" over "2025 | 2024". */
export function headerRows(rows: string[]): number {
  const isHeader = (row: string, i: number): boolean => {
    if (i === 0) return true;
    const [label, ...cells] = cellsOf(row);
    const filled = cells.filter((cell) => cell && cell !== GAP);
    const aboveIsOpen = cellsOf(rows[i - 1] ?? "")[0] === "";
    if (filled.length === 0) return false;
    return label
      ? aboveIsOpen && filled.every((cell) => YEAR.test(cell)) && !/(?:19|20)\d\d/.test(rows[i - 1] ?? "")
      : !filled.some((cell) => AMOUNT.test(cell) && !YEAR.test(cell));
  };
  const body = rows.slice(0, MOST_HEADER_ROWS + 1).findIndex((row, i) => !isHeader(row, i));
  return Math.max(1, body);
}
