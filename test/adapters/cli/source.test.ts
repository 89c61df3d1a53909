import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, freshDataDir } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";

test("a folder is added, synced, listed and removed from the command line", async () => {
  const cwd = folderWith({ "notes/a.md": "Alpha", "notes/b.md": "Beta" });
  const env = { KB_DATA_DIR: freshDataDir() };
  const source = (...args: string[]) => kb(["source", ...args, "--json"], { env, cwd });

  expect(await source("add", "notes")).toMatchObject({
    status: 0,
    lines: [{ source: "notes", document: "notes/a.md", status: "added" }, { document: "notes/b.md" }],
  });
  rmSync(join(cwd, "notes/a.md"));
  expect(await source("sync", "nothing", "./notes")).toMatchObject({
    status: 1,
    lines: [{ error: { code: "not-found" } }, { document: "notes/a.md", status: "removed" }, { status: "unchanged" }],
  });
  expect((await source("list")).lines).toMatchObject([
    { source: "notes", kind: "folder", documents: 1, lastError: null },
  ]);
  expect((await source("remove", "notes")).lines).toEqual([
    { source: "notes", status: "removed", documents: ["notes/b.md"] },
  ]);
});
