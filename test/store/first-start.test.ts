import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { queryOne, sql } from "../../src/store/database.ts";
import { folderWith } from "../support/folders.ts";
import { open } from "./open.ts";

async function start(KB_DATA_DIR: string, KB_CACHE_DIR: string) {
  const { db, close } = await open({ KB_DATA_DIR, KB_CACHE_DIR });
  const facts = sql`
    select system_identifier as image, id, current_setting('fsync') as fsync, current_setting('timezone') as zone
    from pg_control_system(), footnote.installation`;
  return queryOne<{ image: string; id: string }>(db, facts).finally(close);
}

test("a first start gets past a half-made database and a damaged cache, and leaves an image for the next", async () => {
  const cacheDir = folderWith({
    [`empty-database-${manifest.dependencies["@electric-sql/pglite"]}.tar.gz`]: "damaged",
  });
  const interrupted = folderWith({ "database/postgres.new/PG_VERSION": "half made" });
  const first = await start(interrupted, cacheDir);
  expect(readdirSync(join(interrupted, "database"))).toEqual(["owner.1", "postgres"]);

  const dataDir = join(folderWith(), "new");
  const second = await start(dataDir, cacheDir);
  expect(second).toMatchObject({ image: first.image, fsync: "on", zone: "UTC" });
  expect(second.id).not.toBe(first.id);
  if (process.platform !== "win32") expect(statSync(dataDir).mode & 0o777).toBe(0o700);
});
