import { type Queryable, sql } from "../../store/database.ts";

/** For showing a version with its name, where the library's texts and counts would be a waste. */
export function promptNames(db: Queryable): Promise<{ version: string; name: string }[]> {
  return db.query(sql`select version, name from footnote.prompt_versions`);
}
