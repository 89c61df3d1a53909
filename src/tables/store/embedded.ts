import { lazy } from "../../runtime/lazy.ts";
import { withConnection } from "../../store/database.ts";
import { embeddedDriver } from "../../store/embedded/driver.ts";
import type { EmbeddedOptions } from "../../store/embedded/shared-engine.ts";
import { SCHEMA } from "./layout.ts";
import { readOnly } from "./read-only.ts";
import type { Run, TableStore } from "./table-store.ts";

/** A database that holds nothing else, on a thread that is ended when a query runs too long. */
export function embeddedTableStore(folder: string, options: EmbeddedOptions): TableStore {
  const driver = embeddedDriver(folder, options);
  const run: Run = (text, values) => withConnection(driver, (connection) => connection.query(text, values));
  const schema = lazy(() => run(`create schema if not exists ${SCHEMA}`));
  return {
    async write(text, values) {
      await schema.get();
      return run(text, values);
    },
    async read(timeoutMs, work) {
      const connection = await driver.connect();
      // PGlite's one login is a superuser, which could read files.
      return readOnly(connection, "set local role pg_read_all_data", () =>
        work((text, values = []) => connection.query(text, values, timeoutMs)),
      );
    },
    close: driver.close,
  };
}
