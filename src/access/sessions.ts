import { KbError } from "../errors.ts";
import { sha256 } from "../runtime/sha256.ts";
import { asUuid, type Database, type Queryable, type Sql, sql } from "../store/database.ts";
import { recordAction } from "./audit.ts";
import type { Caller, CallerDeps, Identity } from "./caller.ts";
import { newSecret } from "./secrets.ts";

export interface Session {
  /** Names it in lists. It is not the cookie's secret. */
  id: string;
  identity: Identity;
  method: "link" | "supabase";
  startedAt: Date;
  seenAt: Date;
  expiresAt: Date;
}

type Actor = Pick<Caller, "id" | "name" | "role">;

const COLUMNS = sql`
  id, json_build_object('id', person, 'name', name, 'standing', standing) as identity, method,
  started_at as "startedAt", seen_at as "seenAt", expires_at as "expiresAt"`;

// So that loading a page is not a write each time.
const SEEN_WITHIN_MS = 60_000;

/** Gives the secret for the cookie. */
export async function startSession(
  { db, config }: CallerDeps,
  { id, name, standing }: Identity,
  method: Session["method"],
): Promise<string> {
  const { secret, hash } = newSecret();
  await db.query(sql`delete from footnote.sessions where expires_at <= now()`);
  await db.query(sql`
    insert into footnote.sessions (secret_hash, person, name, standing, method, expires_at)
    values (${hash}, ${id}, ${name}, ${standing}, ${method}, now() + make_interval(secs => ${config.access.sessionHours * 3600}))`);
  return secret;
}

export async function findSession(db: Queryable, secret: string): Promise<Session | undefined> {
  const [session] = await db.query<Session>(sql`
    select ${COLUMNS} from footnote.sessions where secret_hash = ${sha256(secret)} and expires_at > now()`);
  return session;
}

/** Notes that it is in use, and what the platform now says of its owner. */
export async function touchSession(db: Queryable, session: Session, { name, standing }: Identity): Promise<void> {
  if (standing === session.identity.standing && Date.now() - session.seenAt.getTime() < SEEN_WITHIN_MS) return;
  await db.query(sql`
    update footnote.sessions set seen_at = now(), name = ${name}, standing = ${standing} where id = ${session.id}`);
}

export async function endSession(db: Queryable, secret: string): Promise<void> {
  await db.query(sql`delete from footnote.sessions where secret_hash = ${sha256(secret)}`);
}

const managedBy = ({ id, role }: Actor): Sql => (role === "admin" ? sql`true` : sql`person = ${id}`);

/** Everyone's for an admin, and otherwise one's own. */
export function listSessions(db: Queryable, actor: Actor): Promise<Session[]> {
  return db.query<Session>(sql`
    select ${COLUMNS} from footnote.sessions where expires_at > now() and ${managedBy(actor)} order by seen_at desc`);
}

export function revokeSession(db: Database, actor: Actor, id: string): Promise<Session> {
  return db.transaction(async (tx) => {
    const [session] = await tx.query<Session>(sql`
      delete from footnote.sessions where id = ${asUuid(id)} and ${managedBy(actor)} returning ${COLUMNS}`);
    if (!session) throw new KbError("not-found", "No session has that id. It may have ended already.");
    await recordAction(tx, actor, "session.revoke", session.identity.id);
    return session;
  });
}
