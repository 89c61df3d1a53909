import { checkLimit } from "../../limits.ts";
import type { Reading } from "../../reading.ts";
import { named } from "../../remarks.ts";
import { tidy } from "../cells/text.ts";
import { readSheets } from "../read-sheets.ts";
import { detectDialect } from "./dialect.ts";
import { readRecord } from "./records.ts";

const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*\n/i;
const CODE_FENCE = /^\s*```\w*\n/;

export function readDelimited(name: string, source: string): Reading {
  // Python's csv module on Windows ends lines in \r\r\n.
  let text = source.replace(/\r\r?\n|\r/g, "\n").replaceAll("\0", "");
  if (CODE_FENCE.test(text))
    text = text
      .replace(CODE_FENCE, "")
      .trimEnd()
      .replace(/\n```$/, "");
  const [separatorLine = "", declared] = SEPARATOR_LINE.exec(text) ?? [];
  text = text.slice(separatorLine.length);
  const dialect = detectDialect(text, declared);

  const starts: number[] = [];
  const broken: number[] = [];
  for (let at = 0; at < text.length; ) {
    const record = readRecord(text, at, dialect);
    checkLimit(name, "rows", starts.push(at) - 1);
    checkLimit(name, "columns", record.fields.length);
    if (record.broken) broken.push(starts.length);
    at = record.next;
  }

  const reading = readSheets(name, [
    {
      length: starts.length,
      row: (index) => readRecord(text, starts[index] ?? text.length, dialect).fields.map(tidy),

      separator: dialect.separator,
    },
  ]);
  if (broken.length > 0)
    reading.warnings.unshift(`A quotation mark that is never closed was kept as text: ${named("row", broken)}.`);
  return reading;
}
