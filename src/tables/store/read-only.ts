import type { Connection } from "../../store/database.ts";

/** Runs `work` in a transaction that can't write, and that leaves no setting behind. */
export async function readOnly<Result>(
  connection: Connection,
  restriction: string,
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    // With no search path, a bare name is either bound by the statement or one of Postgres's own.
    await connection.query(`
      begin read only;
      set local search_path = ''; set local timezone = 'UTC'; set local standard_conforming_strings = on;
      ${restriction}`);
    return await work();
  } finally {
    // If this fails the connection is gone, and the transaction with it.
    await connection.query("rollback").catch(() => {});
    connection.release();
  }
}
