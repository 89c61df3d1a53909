import { codeOf, KbError } from "../../errors.ts";
import { lazy } from "../../runtime/lazy.ts";
import { type Database, withConnection } from "../../store/database.ts";
import { serverDriver } from "../../store/server/driver.ts";
import { readOnly } from "./read-only.ts";
import { ensureReaderLogin } from "./reader-login.ts";
import type { TableStore } from "./table-store.ts";

const QUERY_CANCELED = "57014";

/** A schema of the server's database, read by a login that can read nothing else. */
export function serverTableStore(databaseUrl: string, db: Database): TableStore {
  const owner = serverDriver(databaseUrl);
  const reader = lazy(async () => serverDriver(await ensureReaderLogin(databaseUrl, db)));
  return {
    async write(text, values) {
      await reader.get();
      return withConnection(owner, (connection) => connection.query(text, values));
    },
    async read(timeoutMs, work) {
      const connection = await (await reader.get()).connect();
      // Parallel and shared scans would give rows in another order than the file's.
      const settings = `
        set local statement_timeout = ${Math.ceil(timeoutMs)};
        set local synchronize_seqscans = off; set local max_parallel_workers_per_gather = 0`;
      return readOnly(connection, settings, () => work((text, values = []) => connection.query(text, values))).catch(
        (error) => {
          if (codeOf(error) !== QUERY_CANCELED) throw error;
          throw new KbError("timeout", `The query was stopped after ${timeoutMs} ms.`);
        },
      );
    },
    async close() {
      await (await reader.take())?.close();
      await owner.close();
    },
  };
}
