import { read } from "../../src/readers/read.ts";
import type { Table } from "../../src/readers/reading.ts";

function plain({ rows: lazy, ...table }: Table) {
  const rows = [...lazy];
  const headers = table.columns.map(({ header }) => header);
  return {
    ...table,
    rows,
    headers,
    types: table.columns.map(({ type }) => type),
    column: (header: string) => table.columns[headers.indexOf(header)],
    cells: (header: string) => rows.map((row) => row[headers.indexOf(header)]),
  };
}

/** The first table of a file, with its rows as an array, and the file's warnings as one text. */
export async function readTable(name: string, content: string | Uint8Array) {
  const reading = await read({ name, bytes: Buffer.from(content) });
  const tables = reading.tables.map(plain);
  return {
    ...(tables[0] as ReturnType<typeof plain>),
    tables,
    sections: reading.sections,
    warnings: reading.warnings.join("\n"),
  };
}

export const readCsv = (...lines: string[]) => readTable("data.csv", lines.join("\n"));
