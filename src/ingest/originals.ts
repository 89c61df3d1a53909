// Documents with the same bytes share one original, which may be outside the database, so no transaction spans both.
// Whoever stores or deletes one first leaves a note, and then looks for the other's: at least one sees the other.
import { setTimeout as sleep } from "node:timers/promises";
import { type Queryable, queryOne, type Sql, sql } from "../store/database.ts";
import type { Originals } from "../store/originals/originals.ts";

interface OriginalDeps {
  db: Queryable;
  originals: Originals;
}

type Purpose = "store" | "delete";

// Far longer than either takes. Only a process that died leaves its note for this long.
const LIFETIMES: Record<Purpose, string> = { store: "1 hour", delete: "1 minute" };
const POLL_MS = 100;

const notesOn = (sha256: string, purpose: Purpose): Sql => sql`
  select from footnote.original_notes where sha256 = ${sha256} and purpose = ${purpose} and expires_at > now()`;

async function leaveNote(db: Queryable, sha256: string, purpose: Purpose): Promise<string> {
  const statement = sql`
    insert into footnote.original_notes (sha256, purpose, expires_at)
    values (${sha256}, ${purpose}, now() + ${LIFETIMES[purpose]}::interval) returning id`;
  return (await queryOne<{ id: string }>(db, statement)).id;
}

async function removeNote(db: Queryable, id: string): Promise<void> {
  await db.query(sql`delete from footnote.original_notes where id = ${id}`);
}

/** Stores a file's bytes, and keeps them while `publish` makes the document that refers to them. */
export async function withOriginal(
  sha256: string,
  bytes: Uint8Array,
  deps: OriginalDeps,
  publish: () => Promise<void>,
): Promise<void> {
  const { db, originals } = deps;
  const note = await leaveNote(db, sha256, "store");
  try {
    while ((await db.query(notesOn(sha256, "delete"))).length > 0) await sleep(POLL_MS);
    await originals.put(sha256, bytes);
    await publish();
  } finally {
    // Also after a success, since the document may have been removed while the note stood.
    // What is left is swept another time, so a failure here doesn't decide how the file fared.
    await removeNote(db, note)
      .then(() => releaseOriginal(sha256, deps))
      .catch(() => {});
  }
}

/** Deletes an original file, unless a document has the same bytes or is about to. If that fails, a sweep does it. */
export async function releaseOriginal(sha256: string, deps: OriginalDeps): Promise<void> {
  if (!(await isUsed(deps.db, sha256))) await releaseAfter(async () => {}, sha256, deps);
}

/** The same, for a document that `remove` takes away. The note comes first, so that a crash leaves it to a sweep. */
export async function releaseAfter(remove: () => Promise<unknown>, sha256: string, deps: OriginalDeps): Promise<void> {
  const note = await leaveNote(deps.db, sha256, "delete");
  await remove();
  await deleteUnlessUsed(sha256, note, deps);
}

async function isUsed(db: Queryable, sha256: string): Promise<boolean> {
  const documents = sql`select from footnote.documents where sha256 = ${sha256}`;
  return (await db.query(sql`${documents} union all ${notesOn(sha256, "store")} limit 1`)).length > 0;
}

async function deleteUnlessUsed(sha256: string, note: string, { db, originals }: OriginalDeps): Promise<void> {
  if (!(await isUsed(db, sha256))) await originals.delete(sha256);
  await removeNote(db, note);
}

/** Deletes the originals that a crash or an outage left with no document. */
export async function sweepOriginals(deps: OriginalDeps): Promise<void> {
  const expired = await deps.db.query<{ id: string }>(sql`
    select id from footnote.original_notes where expires_at <= now()`);
  for (const { id } of expired) {
    const [taken] = await deps.db.query<{ sha256: string }>(sql`
      update footnote.original_notes set purpose = 'delete', expires_at = now() + ${LIFETIMES.delete}::interval
      where id = ${id} and expires_at <= now() returning sha256`);
    // Its note stays for the next sweep.
    if (taken) await deleteUnlessUsed(taken.sha256, id, deps).catch(() => {});
  }
}
