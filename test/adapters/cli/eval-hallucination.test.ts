import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { showReport } from "../../../adapters/cli/show-hallucination.ts";
import { folderWith, freshDataDir } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";

const OUTPUTS = `\ufeffQuestion;Response;Ground Truth;Model\r
How many desks?;It has 40 desks.;It has 40 desks.;a\r
=1+1;It has 60 desks.;It has 40 desks.;\r
And chairs?;;It has 9 chairs.;a\r
`;

test("a spreadsheet's CSV is checked row by row, exported and stored", async () => {
  const options = { cwd: folderWith({ "outputs.csv": OUTPUTS }), env: { KB_DATA_DIR: freshDataDir() } };
  const command = "eval hallucination --batch outputs.csv --model b --csv results.csv --json";

  const { status, lines, stderr } = await kb(command.split(" "), options);
  expect(lines).toMatchObject([
    { id: 1, reportId: 1, model: "a", risk: 0, flagged: false, parts: { distance: { value: null } } },
    { id: 2, reportId: 2, model: "b", flagged: true },
    { id: 3, error: { message: "Row 4 of outputs.csv is not valid: output is missing." } },
  ]);
  expect(status).toBe(1);
  expect(stderr).toContain("1 of 2 outputs flagged. 1 row could not be checked.");
  const rows = readFileSync(join(options.cwd, "results.csv"), "utf8").split("\r\n");
  expect(rows[2]).toMatch(/^2,'=1\+1,It has 60 desks\.,b,,0\.957143,true,1,,0\.9,1,/);
  expect(rows[3]).toMatch(/^3,+Row 4/);

  const shown = stripVTControlCharacters(showReport(lines[1]));
  expect(shown).toContain("✗ It has 60 desks.\n  It says “60” where the source says “40”.");
  expect(shown).toMatch(/Semantic distance +not computed +There is no embedding model/);
  expect(shown).toContain("Flagged: risk 0.96");
});
