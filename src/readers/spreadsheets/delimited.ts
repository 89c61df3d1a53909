import { parse } from "csv-parse/sync";
import { decode } from "../../text/decode.ts";
import type { Reading, SourceFile } from "../reading.ts";
import { tableFromRecords } from "./build-table.ts";

export function readDelimited({ name, bytes }: SourceFile): Reading {
  const delimiter = /\.csv$/i.test(name) ? "," : "\t";
  const [headers = [], ...rows] = parse(decode(bytes).text, { delimiter, relaxColumnCount: true, relaxQuotes: true });
  const { table, warnings } = tableFromRecords(name, headers, rows);
  return { sections: [], tables: [table], warnings };
}
