import { checkTableSize } from "../limits.ts";
import type { Cell, Column, Table } from "../reading.ts";

/** Types the columns of rows whose headers are known. */
export function tableFromRecords(
  name: string,
  headers: string[],
  records: Cell[][],
): { table: Table; warnings: string[] } {
  checkTableSize(name, records.length, headers.length);
  const columns = headers.map((header, i): Column => {
    const all = (pattern: RegExp): boolean => records.every((row) => pattern.test(String(row[i] ?? "")));
    return {
      header,
      type: all(/^(0|-?[1-9]\d{0,14})?$/) ? "integer" : all(/^(-?(0|[1-9]\d{0,14})(\.\d+)?)?$/) ? "number" : "text",
    };
  });
  const rows = records.map((row) =>
    columns.map(({ type }, i) => ((row[i] ?? "") === "" ? null : type === "text" ? String(row[i]) : Number(row[i]))),
  );
  return { table: { columns, rows, notes: [], totals: [] }, warnings: [] };
}
