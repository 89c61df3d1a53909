import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import fixtures from "../../evals/metrics/reference.json" with { type: "json" };
import { folderWith } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";
import { near } from "../../support/near.ts";

test("a batch gives the reference values line by line, null without a reference, and opens no store", async () => {
  const odd = [{ answer: 42, reference: "42" }, { id: 2 ** 60, answer: "Alone" }, { reference: "No answer" }];
  const lines = [...odd, ...fixtures.text].map((pair, id) => JSON.stringify({ id, ...pair }));
  const cwd = folderWith({ "pairs.jsonl": lines.join("\n") });
  const result = await kb(["eval", "text", "--batch", "pairs.jsonl", "--json"], { cwd });

  expect(result.lines.slice(0, 3)).toMatchObject([
    { id: 0, exactMatch: 1 },
    { id: 2 ** 60, f1: null, wer: null },
    { id: 2, error: { code: "usage" } },
  ]);
  expect(result.lines.slice(3)).toEqual(fixtures.text.map(({ scores }, i) => near({ id: i + 3, ...scores })));
  expect(result.stderr).toContain("Line 2 of pairs.jsonl has an id so long that it comes back rounded");
  expect(result.stderr).toContain("ROUGE reads only a to z");
  expect([result.status, readdirSync(cwd)]).toEqual([1, ["pairs.jsonl"]]);
});

test("one pair is shown as a table", async () => {
  const { stdout } = await kb(["eval", "text", "--answer", "25 days", "--reference", "25 working days"]);
  expect(stdout).toMatch(/^Token F1 +0\.8000$/m);
});
