import { createHash, createHmac, pbkdf2Sync, randomBytes } from "node:crypto";
import pg from "pg";
import { codeOf, KbError } from "../../errors.ts";
import { type Database, queryOne, sql, type Transaction, takeTurn } from "../../store/database.ts";
import { SCHEMA } from "./layout.ts";

interface Credentials {
  login: string;
  password: string;
}

const INSUFFICIENT_PRIVILEGE = "42501";
// Postgres's own default for `scram_iterations`.
const SCRAM_ITERATIONS = 4096;

/**
 * Gives the URL of the login that reads uploaded tables, creating it and their schema on first use.
 * It is a login and not a role to switch to, since a query could switch back.
 */
export function ensureReaderLogin(databaseUrl: string, db: Database): Promise<string> {
  return db.transaction(async (tx) => {
    await takeTurn(tx, "footnote.table_reader");
    const { owner, database } = await queryOne<{ owner: string; database: string }>(
      tx,
      sql`select session_user as owner, current_database() as database`,
    );
    // A database that was restored on another server has the row, but not the login.
    const [known] = await tx.query<Credentials>(sql`
      select login, password from footnote.table_reader where login in (select rolname from pg_roles)`);
    return readerUrl(databaseUrl, owner, known ?? (await createLogin(tx, owner, database)));
  });
}

async function createLogin(tx: Transaction, owner: string, database: string): Promise<Credentials> {
  // Logins belong to the whole server, which may hold several knowledge bases.
  const login = `footnote_reader_${randomBytes(6).toString("hex")}`;
  const password = randomBytes(24).toString("hex");
  await tx.script(`create role ${login} login noinherit password '${scramVerifier(password)}'`).catch((error) => {
    if (codeOf(error) !== INSUFFICIENT_PRIVILEGE) throw error;
    throw new KbError(
      "config",
      `Spreadsheets are queried by a login of their own, which ${owner} may not create. As a superuser, run: alter role ${pg.escapeIdentifier(owner)} createrole`,
    );
  });
  await tx.script(`
    create schema if not exists ${SCHEMA};
    grant connect on database ${pg.escapeIdentifier(database)} to ${login};
    grant usage on schema ${SCHEMA} to ${login};
    grant select on all tables in schema ${SCHEMA} to ${login};
    alter default privileges in schema ${SCHEMA} grant select on tables to ${login};
    delete from footnote.table_reader`);
  await tx.query(sql`insert into footnote.table_reader values (${login}, ${password})`);
  return { login, password };
}

/** The password in the form that Postgres keeps (RFC 5803), so that it never stands in the server's log. */
function scramVerifier(password: string): string {
  const salt = randomBytes(16);
  const salted = pbkdf2Sync(password, salt, SCRAM_ITERATIONS, 32, "sha256");
  const key = (name: string): Buffer => createHmac("sha256", salted).update(name).digest();
  const storedKey = createHash("sha256").update(key("Client Key")).digest("base64");
  return `SCRAM-SHA-256$${SCRAM_ITERATIONS}:${salt.toString("base64")}$${storedKey}:${key("Server Key").toString("base64")}`;
}

function readerUrl(databaseUrl: string, owner: string, { login, password }: Credentials): string {
  const url = new URL(databaseUrl);
  const given = url.searchParams.get("user") ?? decodeURIComponent(url.username);
  // Supabase's pooler finds the project by what follows the login: `postgres.abcdefgh`.
  const project = given.startsWith(`${owner}.`) ? given.slice(owner.length) : "";
  // As parameters they overrule the URL's own, and also suit a URL with no host, as for a socket.
  url.searchParams.set("user", login + project);
  url.searchParams.set("password", password);
  return url.href;
}
