import { existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { codeOf, KbError } from "../errors.ts";
import type { Column } from "../readers/reading.ts";
import { type Database, type Queryable, sql, toObjects } from "../store/database.ts";
import { appliedMigrations } from "../store/migrate.ts";
import type { Originals } from "../store/originals/originals.ts";
import { selectCells } from "../tables/store/layout.ts";
import type { TableStore } from "../tables/store/table-store.ts";
import { type Contents, contentsOf, isEmpty } from "./contents.ts";
import { inBatches } from "./cursor.ts";
import { dumpDatabase } from "./database.ts";
import type { Write } from "./format.ts";
import { findHeader } from "./read-file.ts";
import { writeBackupFile } from "./write-file.ts";

export interface BackupDeps {
  db: Database;
  originals: Originals;
  tables: TableStore;
}

export interface Backup extends Contents {
  bytes: number;
  warnings: string[];
}

interface Spreadsheet {
  storage: string;
  columns: Column[];
}

interface Original {
  name: string;
  sha256: string;
}

const ATTEMPTS = 3;
const PIECE_BYTES = 3 * 2 ** 20;
// The first fetch from a table of a million rows waits for all of them to be sorted.
const FETCH_TIMEOUT_MS = 600_000;
const UNDEFINED_TABLE = "42P01";

/** Writes all that is stored, in whichever form, to one file. The bot may go on running. */
export async function backUp(path: string, deps: BackupDeps): Promise<Backup> {
  await checkTarget(path, deps.db);
  for (let attempt = 1; ; attempt++) {
    try {
      return await backUpOnce(path, deps);
    } catch (error) {
      if (!(error instanceof ChangedMeanwhile) || attempt === ATTEMPTS) throw error;
    }
  }
}

/** Spreadsheets' rows and original files are outside the database's snapshot, and go when their document does. */
class ChangedMeanwhile extends KbError {
  constructor() {
    super("busy", "Documents keep being replaced while the backup is made. Try again when that has ended.");
  }
}

async function checkTarget(path: string, db: Queryable): Promise<void> {
  if (!existsSync(path)) return;
  const stats = await stat(path);
  if (stats.isFile() && stats.size === 0) return;
  if (!stats.isFile() || !(await findHeader(path))) {
    throw new KbError("usage", `${path} exists and is not a backup. Give the backup another name.`);
  }
  // As when a scheduled job starts in the wrong folder, and so on a new store.
  if (isEmpty(await contentsOf(db))) {
    throw new KbError(
      "usage",
      `This store is empty, so the backup in ${path} is kept. Check KB_DATA_DIR or DATABASE_URL.`,
    );
  }
}

async function backUpOnce(path: string, deps: BackupDeps): Promise<Backup> {
  const backup: Backup = { ...(await contentsOf(deps.db)), bytes: 0, warnings: [] };
  await writeBackupFile(path, await appliedMigrations(deps.db), async (write) => {
    const { spreadsheets, originals } = await deps.db.transaction(async (tx) => {
      await dumpDatabase(tx, write);
      Object.assign(backup, await contentsOf(tx));
      return {
        spreadsheets: await tx.query<Spreadsheet>(sql`select storage, columns from footnote.tables order by id`),
        originals: await tx.query<Original>(sql`select sha256, min(name) as name from footnote.documents group by 1`),
      };
    });
    for (const spreadsheet of spreadsheets) await dumpSpreadsheet(spreadsheet, deps, write);
    for (const original of originals) {
      if (await dumpOriginal(original, deps, write)) continue;
      backup.warnings.push(`The original file of ${original.name} is missing from the store. Its text is backed up.`);
    }
  });
  return { ...backup, bytes: (await stat(path)).size };
}

async function dumpSpreadsheet({ storage, columns }: Spreadsheet, deps: BackupDeps, write: Write): Promise<void> {
  await write({ kind: "spreadsheet", storage, types: columns.map(({ type }) => type) });
  try {
    await deps.tables.read(FETCH_TIMEOUT_MS, async (run) => {
      const tx: Queryable = { query: async ({ text, values }) => toObjects(await run(text, values)) };
      for await (const rows of inBatches(tx, selectCells(storage, columns))) await write({ kind: "cells", rows });
    });
  } catch (error) {
    if (codeOf(error) !== UNDEFINED_TABLE) throw error;
    const current = await deps.db.query(sql`select from footnote.tables where storage = ${storage}`);
    if (current.length === 0) throw new ChangedMeanwhile();
    throw new KbError("database", "A spreadsheet's rows are missing from the store. Remove it and add it again.");
  }
}

async function dumpOriginal({ sha256 }: Original, { db, originals }: BackupDeps, write: Write): Promise<boolean> {
  const bytes = await originals.get(sha256);
  if (!bytes) {
    const current = await db.query(sql`select from footnote.documents where sha256 = ${sha256}`);
    if (current.length === 0) throw new ChangedMeanwhile();
    return false;
  }
  for (let start = 0, last = false; !last; start += PIECE_BYTES) {
    last = start + PIECE_BYTES >= bytes.length;
    const piece = Buffer.from(bytes.subarray(start, start + PIECE_BYTES)).toString("base64");
    await write({ kind: "original", sha256, piece, last });
  }
  return true;
}
