import { type Queryable, sql } from "../store/database.ts";
import { idAfter, type Page, type PageRequest, pageOf } from "../store/page.ts";
import { clean } from "../text/clean.ts";

export interface Actor {
  id: string;
  name: string;
}

export interface AuditEntry {
  id: number;
  at: Date;
  /** Null once they have been forgotten. */
  actor: string | null;
  actorName: string;
  /** A thing and what was done to it, such as `token.create`. */
  action: string;
  target: string;
  details: Record<string, unknown>;
}

/** Every admin reads the log: give it no secret, no question, and nothing that belongs to a private place. */
export async function recordAction(
  db: Queryable,
  actor: Actor,
  action: `${string}.${string}`,
  target: string,
  details: object = {},
): Promise<void> {
  const json = JSON.stringify(details, (_key, value) => (typeof value === "string" ? clean(value) : value));
  await db.query(sql`
    insert into footnote.audit_log (actor, actor_name, action, target, details)
    values (${actor.id}, ${actor.name}, ${action}, ${clean(target)}, ${json})`);
}

/** Newest first. */
export async function listActions(db: Queryable, request: PageRequest): Promise<Page<AuditEntry>> {
  const entries = await db.query<AuditEntry>(sql`
    select id, at, actor, actor_name as "actorName", action, target, details from footnote.audit_log
    where coalesce(id < ${idAfter(request)}, true) order by id desc limit ${request.limit + 1}`);
  return pageOf(entries, request);
}
