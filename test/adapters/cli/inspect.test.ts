import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";

const FILES = {
  "sales.csv": "Sales in May\nItem,Unit price\ntea,$2.50\njam,$4\nTotal,$6.50\n",
  "guide.md": "# Leave\n\nYou have 25 days.",
  "bad.dta": "nonsense",
};

test("each file is a line of JSON, a bad one fails alone, and nothing is stored", async () => {
  const cwd = folderWith(FILES);
  const env = { KB_DATA_DIR: "data", DATABASE_URL: "postgres://127.0.0.1:1/none" };
  const { status, lines } = await kb(["inspect", "sales.csv", "bad.dta", "gone.csv", "guide.md", "--json"], {
    cwd,
    env,
  });
  expect(lines).toMatchObject([
    {
      file: "sales.csv",
      sections: [],
      tables: [
        {
          name: "sales",
          columns: [
            { name: "item", header: "Item", type: "text" },
            { name: "unit_price", header: "Unit price", type: "number", unit: "$" },
          ],
          rows: [
            ["tea", 2.5],
            ["jam", 4],
            ["Total", 6.5],
          ],
          totalRows: [2],
          notes: ["Sales in May"],
        },
      ],
      warnings: [expect.stringContaining("row 1"), expect.stringContaining("row 5")],
    },
    { file: "bad.dta", error: { code: "corrupt" } },
    { file: "gone.csv", error: { code: "not-found" } },
    { file: "guide.md", sections: [{ heading: "Leave", text: "You have 25 days." }], tables: [], warnings: [] },
  ]);
  expect(status).toBe(1);
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(FILES).sort());
});

test("a person sees the columns, the first rows, the totals and the warnings", async () => {
  const { status, stdout } = await kb(["inspect", "sales.csv", "--rows", "1"], { cwd: folderWith(FILES) });
  expect(stdout).toMatch(
    /warning: Totals.*sales: 2 rows, 2 columns.*unit_price +number.*tea +2\.5.*1 more row.*Total +6\.5/s,
  );
  expect(status).toBe(0);
});
