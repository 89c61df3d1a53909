import { z } from "zod";
import { KbError } from "../errors.ts";
import { type Database, type Queryable, sql } from "../store/database.ts";
import { clean } from "../text/clean.ts";
import type { Audience } from "./audience.ts";
import { type Actor, recordAction } from "./audit.ts";
import type { Caller } from "./caller.ts";
import { listCollections, NAME, UNNAMED_COLLECTION } from "./collections.ts";
import { reachOf } from "./reach.ts";
import { DEFAULT_PER_MINUTE, DEFAULT_SCOPES, SCOPE_NAMES, type Scope, TEAM_WIDE_SCOPES } from "./scopes.ts";
import { newSecret } from "./secrets.ts";

export interface Token {
  id: number;
  name: string;
  /** Its last characters. */
  hint: string;
  scopes: Scope[];
  /** Null for all that the team shares, now and later. */
  collections: string[] | null;
  perMinute: number;
  createdAt: Date;
  usedAt: Date | null;
}

const PREFIX = "kb_";
const HINT_LENGTH = 4;
const RATE = "The limit is a whole number of requests a minute, from 1 to 1,000,000.";

const requestSchema = z.object({
  name: z.string().trim().normalize("NFC").regex(NAME.pattern, `A token's name is ${NAME.rule}.`),
  scopes: z
    .array(z.string().pipe(z.enum(SCOPE_NAMES, `The scopes are: ${SCOPE_NAMES.join(", ")}.`)))
    .min(1, "A token needs at least one scope.")
    .default(DEFAULT_SCOPES),
  /** None for all that the team shares. */
  collections: z.array(z.string()).default([]),
  perMinute: z.int(RATE).min(1, RATE).max(1_000_000, RATE).default(DEFAULT_PER_MINUTE),
});

export type TokenRequest = z.input<typeof requestSchema>;

export const TOKEN_COLUMNS = sql`
  id, name, hint, scopes, collections, per_minute as "perMinute", created_at as "createdAt", used_at as "usedAt"`;

/** The secret is given here and never again. */
export async function createToken(
  db: Database,
  maker: Omit<Caller, "role">,
  request: TokenRequest,
): Promise<Token & { token: string }> {
  const parsed = requestSchema.safeParse(request);
  if (!parsed.success) throw new KbError("usage", parsed.error.issues[0]?.message ?? "");
  const { name, perMinute } = parsed.data;
  const scopes = [...new Set(parsed.data.scopes)];
  const { collections, opened } = await reachOf(db, maker.audience, parsed.data.collections);
  const untieable = collections && scopes.find((scope) => TEAM_WIDE_SCOPES.includes(scope));
  if (untieable) {
    throw new KbError(
      "usage",
      `The scope ${untieable} reads questions, which are in no collection. Give it a token of its own, with no collections.`,
    );
  }
  const { secret, hash } = newSecret(PREFIX);
  return db.transaction(async (tx) => {
    const [token] = await tx.query<Token>(sql`
      insert into footnote.tokens (name, secret_hash, hint, scopes, collections, opened, per_minute)
      values (${name}, ${hash}, ${secret.slice(-HINT_LENGTH)}, ${scopes}, ${collections}, ${opened}, ${perMinute})
      on conflict do nothing returning ${TOKEN_COLUMNS}`);
    if (!token) throw new KbError("duplicate", `There is a token named ${name}. Revoke it, or choose another name.`);
    const logged = naming(collections, (collection) => !opened.includes(collection));
    await recordAction(tx, maker, "token.create", name, { scopes, collections: logged, perMinute });
    return { token: secret, ...token };
  });
}

const naming = (collections: string[] | null, isKnown: (name: string) => boolean): string[] | null =>
  collections?.map((name) => (isKnown(name) ? name : UNNAMED_COLLECTION)) ?? null;

export async function listTokens(db: Queryable, viewer: Audience): Promise<Token[]> {
  const visible = new Set((await listCollections(db, viewer)).map(({ name }) => name));
  const tokens = await db.query<Token>(sql`
    select ${TOKEN_COLUMNS} from footnote.tokens where revoked_at is null order by name`);
  return tokens.map((token) => ({ ...token, collections: naming(token.collections, (name) => visible.has(name)) }));
}

export function revokeToken(db: Database, actor: Actor, name: string): Promise<Token> {
  return db.transaction(async (tx) => {
    const [token] = await tx.query<Token>(sql`
      update footnote.tokens set revoked_at = now() where name = ${clean(name).trim()} and revoked_at is null
      returning ${TOKEN_COLUMNS}`);
    if (!token) throw new KbError("not-found", "No token has that name. kb token list shows them.");
    await recordAction(tx, actor, "token.revoke", token.name);
    return token;
  });
}
