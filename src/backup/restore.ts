import { KbError, messageOf } from "../errors.ts";
import { releaseOriginal } from "../ingest/originals.ts";
import { tidy } from "../ingest/tidy.ts";
import { sha256 } from "../runtime/sha256.ts";
import { type Queryable, sql } from "../store/database.ts";
import { type Loader, startLoading } from "../tables/store/layout.ts";
import { claimStorage, reserveStorage, sweepStorage } from "../tables/store/loose-storage.ts";
import type { BackupDeps } from "./backup.ts";
import { type Contents, contentsOf, describeContents, isEmpty } from "./contents.ts";
import { isMisfit, replaceDatabase } from "./database.ts";
import { damaged, readEntries, readHeader } from "./read-file.ts";

export interface Restored extends Contents {
  /** When the backup was made. ISO 8601. */
  madeAt: string;
}

/** What is put in place outside the database, where nothing refers to it until the database does. */
interface Staged {
  /** The new key of each spreadsheet's rows, by its key in the backup. */
  storage: Map<string, string>;
  originals: string[];
}

/** Makes the store what the backup holds. It is all or nothing: until the one commit, the store is as it was. */
export async function restore(path: string, { replace }: { replace: boolean }, deps: BackupDeps): Promise<Restored> {
  const { db } = deps;
  const { migrations, madeAt } = await readHeader(path);
  if (!replace) await requireEmpty(db);
  const before = await db.query<{ sha256: string }>(sql`select distinct sha256 from footnote.documents`);
  const staged: Staged = { storage: new Map(), originals: [] };
  try {
    // This reads the whole file, so a damaged one is found before the database is touched.
    await stage(path, staged, deps);
    await db.transaction(async (tx) => {
      // Their rows are noted as loose by this, and swept below.
      await tx.query(sql`delete from footnote.tables`);
      await replaceDatabase(tx, migrations, readEntries(path));
      for (const [old, storage] of staged.storage) {
        await claimStorage(tx, storage);
        await tx.query(sql`update footnote.tables set storage = ${storage} where storage = ${old}`);
      }
    });
  } catch (error) {
    throw isMisfit(error) ? damaged(path, messageOf(error)) : error;
  } finally {
    await sweepStorage(deps, [...staged.storage.values()]);
    for (const hash of [...before.map((row) => row.sha256), ...staged.originals]) await releaseOriginal(hash, deps);
  }
  await tidy(db);
  return { ...(await contentsOf(db)), madeAt };
}

async function requireEmpty(db: Queryable): Promise<void> {
  const contents = await contentsOf(db);
  if (isEmpty(contents)) return;
  const fix = "Restore into an empty one, or add --replace to discard what this one holds.";
  throw new KbError("usage", `This store already holds ${describeContents(contents)}. ${fix}`);
}

async function stage(path: string, staged: Staged, { db, tables, originals }: BackupDeps): Promise<void> {
  const pieces: Buffer[] = [];
  let loader: Loader | undefined;
  for await (const entry of readEntries(path)) {
    if (entry.kind === "spreadsheet") {
      await loader?.finish();
      const storage = await reserveStorage(db);
      staged.storage.set(entry.storage, storage);
      loader = await startLoading(
        tables,
        storage,
        entry.types.map((type) => ({ type })),
      );
    } else if (entry.kind === "cells") {
      if (!loader) throw damaged(path, "it has rows of no table");
      await loader.append(entry.rows);
    } else if (entry.kind === "original") {
      pieces.push(Buffer.from(entry.piece, "base64"));
      if (!entry.last) continue;
      const bytes = Buffer.concat(pieces.splice(0));
      if (sha256(bytes) !== entry.sha256) throw damaged(path, "an original file doesn't match its checksum");
      staged.originals.push(entry.sha256);
      await originals.put(entry.sha256, bytes);
    }
  }
  await loader?.finish();
}
