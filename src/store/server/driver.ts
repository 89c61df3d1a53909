import type pg from "pg";
import type { Driver, QueryResult } from "../database.ts";
import { checkOut, createPool, explainLoss } from "./pool.ts";

export function serverDriver(connectionString: string): Driver {
  const pool = createPool(connectionString);
  return {
    async connect() {
      const client = await checkOut(pool);
      return {
        async query(text, values) {
          // Without values `pg` would use the simple protocol, which runs any number of statements.
          const query = { text, values: values && [...values], rowMode: "array", queryMode: values && "extended" };
          const results: QueryResult | QueryResult[] = await client
            .query(query as pg.QueryArrayConfig)
            .catch(explainLoss);
          return [results].flat().at(-1) ?? { fields: [], rows: [] };
        },
        release: () => client.release(),
      };
    },
    close: async () => (pool.ending ? undefined : pool.end()),
  };
}
