import { type Queryable, type Sql, sql } from "../store/database.ts";

/** Signs a person out, takes their role away, and takes their name off the audit log. What was done stays in it. */
export async function forgetAccess(tx: Queryable, isKey: (column: Sql) => Sql): Promise<void> {
  for (const table of [sql`footnote.sessions`, sql`footnote.sign_in_links`, sql`footnote.role_grants`]) {
    await tx.query(sql`delete from ${table} where ${isKey(sql`person`)}`);
  }
  await tx.query(
    sql`update footnote.audit_log set actor = null, actor_name = 'a former admin' where ${isKey(sql`actor`)}`,
  );
  await tx.query(sql`update footnote.audit_log set target = 'a former member' where ${isKey(sql`target`)}`);
}

export async function pruneAccess(tx: Queryable, before: Date): Promise<void> {
  await tx.query(sql`delete from footnote.audit_log where at < ${before}`);
  await tx.query(sql`delete from footnote.sessions where expires_at <= now()`);
  await tx.query(sql`delete from footnote.sign_in_links where expires_at <= now()`);
}
