import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../src/runtime/package.ts";

const read = (path: string) => readFileSync(packagePath(path), "utf8");
const partOf = (file: string) => file.split("/").slice(0, 2).join("/");

// The first column of the table under "Layout".
const layout = read("docs/architecture.md").split("## Layout")[1].split("\n## ")[0];
const order = [...layout.matchAll(/^\| (`.+?`) \|/gm)].flatMap(([, cell]) => cell.replaceAll("`", "").split(", "));

const files = ["adapters", "src"].flatMap((folder) =>
  readdirSync(packagePath(folder), { recursive: true, encoding: "utf8" })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => `${folder}/${file.replaceAll("\\", "/")}`),
);

/** The imports in `source` that run against the order. */
function upwardImports(file: string, source: string) {
  const allowed = source.replace(/^import type .* from "[./]+app\.ts";$/gm, "");
  return [...allowed.matchAll(/\b(?:from|import)\s*\(?\s*"(\.[^"]+)"/g)]
    .map(([, path]) => posix.join(posix.dirname(file), path))
    .filter((target) => order.indexOf(partOf(target)) < order.indexOf(partOf(file)))
    .map((target) => `${file} imports ${target}`);
}

test("docs/architecture.md lists every part of the code, and no other", () => {
  expect(order.toSorted()).toEqual([...new Set(files.map(partOf))].sort());
});

test("imports run down that list", () => {
  expect(files.flatMap((file) => upwardImports(file, read(file)))).toEqual([]);
});

test.each([
  'import { answer } from "../answer/answer.ts";',
  'import type { Card } from "../bot/cards/card.ts";',
  'export { run } from "../../adapters/cli/program.ts";',
  'const { openApp } = await import("../app.ts");',
  'import "../../test/support/app.ts";',
])("in src/search, %s would be caught", (source) => {
  expect(upwardImports("src/search/search.ts", source)).toHaveLength(1);
});
