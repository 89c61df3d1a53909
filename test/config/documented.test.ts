import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseConfig } from "../../src/config/load.ts";
import { VARIABLES } from "../../src/config/variables.ts";
import { packagePath } from "../../src/runtime/package.ts";

test("docs/configuration.md has every variable, and every setting that has a variable or a default", () => {
  const page = readFileSync(packagePath("docs/configuration.md"), "utf8");
  const defaults = Object.entries(parseConfig({}, {}, "/")).flatMap(([group, settings]) =>
    Object.keys(settings).map((name) => `${group}.${name}`),
  );
  const names = [...Object.entries(VARIABLES).flat(), ...defaults].filter((name) => !name.startsWith("secrets."));
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
