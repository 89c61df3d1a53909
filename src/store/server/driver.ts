import pg from "pg";
import { codeOf, KbError, messageOf } from "../../errors.ts";
import type { Driver, QueryResult } from "../database.ts";

const CONNECT_TIMEOUT_MS = 15_000;

export function serverDriver(connectionString: string): Driver {
  const pool = new pg.Pool({ connectionString, connectionTimeoutMillis: CONNECT_TIMEOUT_MS, keepAlive: true });
  // A dropped connection fails the query that was using it and leaves the pool. Unheard, it would end the process.
  pool.on("error", () => {});
  pool.on("connect", (client) => client.on("error", () => {}));

  return {
    async connect() {
      const client = await pool.connect().catch((error) => {
        throw unreachable(error);
      });
      return {
        async query(text, values) {
          // Without values `pg` would use the simple protocol, which runs any number of statements.
          const query = { text, values: values && [...values], rowMode: "array", queryMode: values && "extended" };
          const results: QueryResult | QueryResult[] = await client.query(query as pg.QueryArrayConfig);
          return [results].flat().at(-1) ?? { fields: [], rows: [] };
        },
        release: () => client.release(),
      };
    },
    close: () => pool.end(),
  };
}

function unreachable(error: unknown): KbError {
  const fix =
    codeOf(error) === "SELF_SIGNED_CERT_IN_CHAIN"
      ? "Download the server's root certificate and add ?sslmode=verify-full&sslrootcert=PATH to DATABASE_URL."
      : "Check DATABASE_URL, and that the server is running.";
  return new KbError("database", `Postgres can't be reached (${messageOf(error)}). ${fix}`, { cause: error });
}
