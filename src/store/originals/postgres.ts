import { type Queryable, sql } from "../database.ts";
import type { Originals } from "./originals.ts";

export function postgresOriginals(db: Queryable): Originals {
  return {
    async put(sha256, bytes) {
      await db.query(sql`insert into footnote.originals values (${sha256}, ${bytes}) on conflict do nothing`);
    },
    async get(sha256) {
      const [row] = await db.query<{ bytes: Buffer }>(
        sql`select bytes from footnote.originals where sha256 = ${sha256}`,
      );
      return row?.bytes;
    },
    async delete(sha256) {
      await db.query(sql`delete from footnote.originals where sha256 = ${sha256}`);
    },
  };
}
