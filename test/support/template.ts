import { cpSync, existsSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";

const pgliteVersion = createRequire(import.meta.url)("footnote-kb/package.json").dependencies["@electric-sql/pglite"];

/** An empty PGlite folder. Making one takes seconds, and copying it doesn't. */
const TEMPLATE = join(tmpdir(), `footnote-test-pglite-${pgliteVersion}`);

export async function makeTemplate() {
  if (existsSync(join(TEMPLATE, "PG_VERSION"))) return;
  const { PGlite } = await import("@electric-sql/pglite");
  const draft = mkdtempSync(`${TEMPLATE}-`);
  await (await PGlite.create({ dataDir: draft })).close();
  rmSync(TEMPLATE, { recursive: true, force: true });
  renameSync(draft, TEMPLATE);
}

/** Puts an empty database where `embeddedDriver(folder)` looks for one. */
export function seedDatabase(folder: string) {
  cpSync(TEMPLATE, join(folder, "postgres"), { recursive: true });
}
