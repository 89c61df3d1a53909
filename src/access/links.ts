import { sha256 } from "../runtime/sha256.ts";
import { type Queryable, sql } from "../store/database.ts";
import type { CallerDeps, Identity } from "./caller.ts";
import { consoleUrl } from "./public-url.ts";
import { newSecret } from "./secrets.ts";

export const LINK_MINUTES = 15;
export const LINK_PATH = "/sign-in/link";

const IDENTITY = sql`person as id, name, standing`;

/** A link that signs this person in, once. The secret is in the query, which is never logged. */
export async function createLink(deps: CallerDeps, { id, name, standing }: Identity): Promise<string> {
  const { db } = deps;
  const { secret, hash } = newSecret();
  await db.query(sql`delete from footnote.sign_in_links where expires_at <= now()`);
  await db.query(sql`
    insert into footnote.sign_in_links (secret_hash, person, name, standing, expires_at)
    values (${hash}, ${id}, ${name}, ${standing}, now() + make_interval(mins => ${LINK_MINUTES}))`);
  return consoleUrl(deps, `${LINK_PATH}?code=${secret}`);
}

/** Whom a link would sign in. Looking leaves it as it is, because chats and mail filters fetch links by themselves. */
export async function peekLink(db: Queryable, code: string): Promise<Identity | undefined> {
  const [identity] = await db.query<Identity>(sql`
    select ${IDENTITY} from footnote.sign_in_links where secret_hash = ${sha256(code)} and expires_at > now()`);
  return identity;
}

/** Uses a link up. Of two who try at once, one gets nothing. */
export async function redeemLink(db: Queryable, code: string): Promise<Identity | undefined> {
  const [identity] = await db.query<Identity>(sql`
    delete from footnote.sign_in_links where secret_hash = ${sha256(code)} and expires_at > now() returning ${IDENTITY}`);
  return identity;
}
