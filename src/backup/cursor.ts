import { type Queryable, raw, sql } from "../store/database.ts";
import type { Row } from "./format.ts";

const BATCH_CHARACTERS = 2_000_000;
const MOST_ROWS = 20_000;
const FIRST_ROWS = 16;

/** The rows of a SELECT whose one column is an array of texts named `cells`, in batches of a few megabytes. */
export async function* inBatches(tx: Queryable, select: string): AsyncGenerator<Row[]> {
  await tx.query(sql`declare batches no scroll cursor for select to_json(cells) as cells from (${raw(select)}) as r`);
  for (let count = FIRST_ROWS; ; ) {
    const rows = (await tx.query<{ cells: Row }>(raw(`fetch ${count} from batches`))).map(({ cells }) => cells);
    if (rows.length > 0) yield rows;
    if (rows.length < count) break;
    const characters = rows.flat().reduce((sum, value) => sum + (value?.length ?? 0), 1);
    // It grows by steps, since the first rows may be much smaller than the rest.
    count = Math.ceil(Math.min(MOST_ROWS, count * 4, (count * BATCH_CHARACTERS) / characters));
  }
  await tx.query(sql`close batches`);
}
