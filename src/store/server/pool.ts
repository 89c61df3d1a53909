import pg from "pg";
import { codeOf, KbError, messageOf } from "../../errors.ts";

const CONNECT_TIMEOUT_MS = 15_000;
// The system would take two hours to notice that a server has vanished.
const KEEP_ALIVE_MS = 10_000;
// A connection exception, or a server that is shutting down or starting up.
const LOST = /^(08(?!P01)|57P0)/;

const FIXES: Record<string, string> = {
  SELF_SIGNED_CERT_IN_CHAIN:
    "Download the server's root certificate and add ?sslmode=verify-full&sslrootcert=PATH to DATABASE_URL.",
  ENETUNREACH: "If this is Supabase's direct address, which needs IPv6, put its session pooler's in DATABASE_URL.",
  "28P01": "Check the password in DATABASE_URL, where characters such as @, # and / must be percent-encoded.",
  "3D000": "Create the database, or correct its name in DATABASE_URL.",
};

export function createPool(connectionString: string, options: pg.PoolConfig = {}): pg.Pool {
  const pool = new pg.Pool({
    connectionString,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
    ...options,
  });
  // A dropped connection fails the query that was using it and leaves the pool. Unheard, it would end the process.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));
  return pool;
}

export async function checkOut(pool: pg.Pool): Promise<pg.PoolClient> {
  try {
    return await pool.connect();
  } catch (error) {
    const fix = FIXES[codeOf(error) ?? ""] ?? "Check DATABASE_URL, and that the server is running.";
    throw new KbError("database", `Postgres can't be reached (${messageOf(error)}). ${fix}`, { cause: error });
  }
}

/** For `catch`: tells a connection that was lost from a statement that was refused. */
export function explainLoss(error: unknown): never {
  const isLoss = error instanceof pg.DatabaseError ? LOST.test(error.code ?? "") : !(error instanceof TypeError);
  if (!isLoss) throw error;
  throw new KbError("database", "The connection to Postgres was lost. Try again when it is back.", { cause: error });
}
