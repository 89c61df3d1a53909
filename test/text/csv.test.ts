import { expect, test } from "vitest";
import { toCsv } from "../../src/text/csv.ts";

const line = (...cells) => toCsv([cells]).slice(1, -2);

test("a file starts with a byte-order mark and ends its lines in CRLF", () => {
  expect(
    toCsv([
      ["a", "b"],
      ["é", 1],
    ]),
  ).toBe("\ufeffa,b\r\né,1\r\n");
});

test("separators, quotes and line breaks are quoted, and nothing is written for no value", () => {
  expect(line("a,b", 'say "hi"', "x\ny", null, undefined, false)).toBe('"a,b","say ""hi""","x\ny",,,false');
});

test.each(["=1+1", "+1", "-1+1", "@SUM(A1)", "＝1+1", "\u0000=1+1"])("the text %j stays text", (text) => {
  expect(line(text)).toMatch(/^'[=+\-@＝]/);
});

test("a formula after spaces or a semicolon stays text, and a negative number stays a number", () => {
  expect(line("  =1", "a;=1+1", -1.5)).toBe(`'  =1,"a;'=1+1",-1.5`);
});
