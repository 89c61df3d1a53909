import type { Reader } from "../reading.ts";

export const spreadsheetReaders: Reader[] = [
  { extensions: ["csv", "tsv", "tab"], read: async (file) => (await import("./delimited.ts")).readDelimited(file) },
];
