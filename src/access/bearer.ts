// What a token amounts to when it is presented.
import { KbError } from "../errors.ts";
import { sha256 } from "../runtime/sha256.ts";
import { type Queryable, sql } from "../store/database.ts";
import type { Caller } from "./caller.ts";
import { audienceOfReach } from "./reach.ts";
import type { Scope } from "./scopes.ts";
import { TOKEN_COLUMNS, type Token } from "./tokens.ts";

export interface Bearer {
  caller: Caller;
  scopes: Scope[];
  /** `used` counts this request, and may pass `limit`. */
  rate: { limit: number; used: number; resetSeconds: number };
}

interface Presented extends Token {
  opened: string[];
  used: number;
  resetSeconds: number;
}

const WINDOW = sql`interval '1 minute'`;

/** Finds a token and counts the request in one statement, so that the count is right across processes. */
export async function presentToken(db: Queryable, secret: string): Promise<Bearer> {
  const isRunning = sql`window_start > now() - ${WINDOW}`;
  const [token] = await db.query<Presented>(sql`
    update footnote.tokens set used_at = now(),
      window_count = case when ${isRunning} then window_count + 1 else 1 end,
      window_start = case when ${isRunning} then window_start else now() end
    where secret_hash = ${sha256(secret)} and revoked_at is null
    returning ${TOKEN_COLUMNS}, opened, window_count as used,
      ceil(extract(epoch from window_start + ${WINDOW} - now()))::int as "resetSeconds"`);
  if (!token) {
    throw new KbError("unauthenticated", "That token is unknown or revoked. Make one with: kb token create NAME");
  }
  const { name, scopes, perMinute, used, resetSeconds } = token;
  const id = `token:@${token.id}`;
  return {
    caller: { id, name: `${name} (token)`, role: "member", audience: await audienceOfReach(db, id, token) },
    scopes,
    rate: { limit: perMinute, used, resetSeconds },
  };
}
