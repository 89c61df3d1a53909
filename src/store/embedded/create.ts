import { readFile, rename, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { PGlite } from "@electric-sql/pglite";
import { writeAtomically } from "../../runtime/write-atomically.ts";

const { dependencies } = createRequire(import.meta.url)("footnote-kb/package.json");

/** The first database on a machine takes seconds to make, so an image of it is kept in `cacheDir` for the next. */
export async function createEmpty(dataDir: string, cacheDir: string | undefined): Promise<void> {
  // Built aside, so that an interrupted first start leaves no half-made database behind.
  const draft = `${dataDir}.new`;
  const image = cacheDir && join(cacheDir, `empty-database-${dependencies["@electric-sql/pglite"]}.tar.gz`);
  if (!image || !(await unpack(image, draft))) {
    const db = await startIn(draft);
    // A cache that can't be written costs only time.
    if (image) await pack(db, image).catch(() => {});
    await db.close();
  }
  await rename(draft, dataDir);
}

async function startIn(dataDir: string, loadDataDir?: Blob): Promise<PGlite> {
  await rm(dataDir, { recursive: true, force: true });
  return PGlite.create({ dataDir, loadDataDir });
}

async function pack(db: PGlite, image: string): Promise<void> {
  await writeAtomically(image, new Uint8Array(await (await db.dumpDataDir("gzip")).arrayBuffer()));
}

/** False if the image is missing or, by gzip's checksum, damaged. */
async function unpack(image: string, dataDir: string): Promise<boolean> {
  try {
    await (await startIn(dataDir, new Blob([gunzipSync(await readFile(image))]))).close();
    return true;
  } catch {
    return false;
  }
}
