// The catalog and the rows may be in two databases, which no transaction spans. So rows are written under a key that
// is noted as loose, the catalog takes the key over in one transaction, and whatever stays loose is dropped.
import { randomBytes } from "node:crypto";
import { KbError } from "../../errors.ts";
import { type Queryable, sql } from "../../store/database.ts";
import { dropRows } from "./layout.ts";
import type { TableStore } from "./table-store.ts";

/** Far longer than any file takes to load. Only a process that died leaves a key loose for this long. */
const LOADING_TIME = "6 hours";

export async function reserveStorage(db: Queryable): Promise<string> {
  const storage = `t${randomBytes(10).toString("hex")}`;
  await db.query(sql`insert into footnote.loose_storage values (${storage}, now() + ${LOADING_TIME}::interval)`);
  return storage;
}

export async function claimStorage(tx: Queryable, storage: string): Promise<void> {
  const claimed = await tx.query(sql`
    delete from footnote.loose_storage where storage = ${storage} and drop_after > now() returning storage`);
  if (claimed.length === 0) throw new KbError("timeout", `Loading took over ${LOADING_TIME}. Add the file again.`);
}

/** Drops the rows of tables that were replaced, removed or left half loaded, and of `reserved` keys never claimed. */
export async function sweepStorage(
  { db, tables }: { db: Queryable; tables: TableStore },
  reserved: string[] = [],
): Promise<void> {
  const due = await db.query<{ storage: string }>(sql`
    select storage from footnote.loose_storage where drop_after <= now() or storage = any(${reserved})`);
  for (const { storage } of due) {
    await dropRows(tables, storage);
    await db.query(sql`delete from footnote.loose_storage where storage = ${storage}`);
  }
}
