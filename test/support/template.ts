import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packagePath } from "../../src/runtime/package.ts";
import { sha256 } from "../../src/runtime/sha256.ts";

const read = (...path: string[]) => readFileSync(packagePath(...path), "utf8");
const { dependencies } = JSON.parse(read("package.json"));
const migrations = readdirSync(packagePath("supabase/migrations")).map(
  (file) => file + read("supabase/migrations", file),
);

// Making a PGlite folder takes seconds, and so does migrating it. Copying one doesn't.
const EMPTY = join(tmpdir(), `footnote-test-pglite-${dependencies["@electric-sql/pglite"]}`);
const MIGRATED = `${EMPTY}-${sha256(dependencies.bullmq + migrations.join()).slice(0, 12)}`;

export async function makeTemplates() {
  await make(EMPTY, async (draft) => {
    const { PGlite } = await import("@electric-sql/pglite");
    await (await PGlite.create({ dataDir: draft })).close();
    return draft;
  });
  await make(MIGRATED, async (draft) => {
    const { open } = await import("../store/open.ts");
    seedDatabase(join(draft, "database"));
    const store = await open({ KB_DATA_DIR: draft });
    // BullMQ has migrations of its own.
    await store.jobs.queue("template").depth();
    await store.close();
    return join(draft, "database", "postgres");
  });
}

async function make(template: string, fill: (draft: string) => Promise<string>) {
  if (existsSync(join(template, "PG_VERSION"))) return;
  const draft = mkdtempSync(`${template}-`);
  const made = await fill(draft);
  rmSync(template, { recursive: true, force: true });
  renameSync(made, template);
  rmSync(draft, { recursive: true, force: true });
}

/** Puts a database with no data where `embeddedDriver(folder)` looks for one. */
export function seedDatabase(folder: string, { migrated = false } = {}) {
  cpSync(migrated ? MIGRATED : EMPTY, join(folder, "postgres"), { recursive: true });
}
