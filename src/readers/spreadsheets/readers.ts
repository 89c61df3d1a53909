import type { Reader } from "../reading.ts";

export const spreadsheetReaders: Reader[] = [
  {
    extensions: ["csv", "tsv", "tab", "xlsx", "xlsm", "xlsb", "xls", "ods"],
    read: async (file) => (await import("./spreadsheet.ts")).readSpreadsheet(file),
  },
];
