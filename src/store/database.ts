import sql, { type Sql } from "sql-template-tag";

export { default as sql, empty, join, raw, type Sql } from "sql-template-tag";

export interface Queryable {
  /** Runs one statement. Values come back as `pg` parses them: `bigint` and `numeric` as strings. */
  query<Row = never>(statement: Sql): Promise<Row[]>;
}

export interface Database extends Queryable {
  /**
   * Commits when `work` returns and rolls back when it throws.
   * pgvector's type and operators are on the search path only here.
   * The embedded database has one connection: inside `work` use `tx` only, and wait for nothing slow.
   */
  transaction<Result>(work: (tx: Transaction) => Promise<Result>): Promise<Result>;
}

export interface Transaction extends Queryable {
  /** Runs several statements that take no parameters. */
  script(text: string): Promise<void>;
}

export interface QueryResult {
  fields: { name: string; dataTypeID: number }[];
  rows: unknown[][];
}

/** A connection that nobody else uses until it is released. */
export interface Connection {
  /** With `values`, even none, `text` must be a single statement. */
  query(text: string, values?: readonly unknown[]): Promise<QueryResult>;
  release(): void;
}

type Statements = Pick<Connection, "query">;

/** What the embedded and the server form each provide. */
export interface Driver {
  connect(): Promise<Connection>;
  close(): Promise<void>;
}

export function toObjects<Row>({ fields, rows }: QueryResult): Row[] {
  return rows.map((row) => Object.fromEntries(fields.map(({ name }, i) => [name, row[i]])) as Row);
}

export async function withConnection<Result>(
  driver: Driver,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  const connection = await driver.connect();
  try {
    return await work(connection);
  } finally {
    connection.release();
  }
}

export function inTransaction<Result>(
  driver: Driver,
  schemas: string,
  work: (connection: Statements) => Promise<Result>,
): Promise<Result> {
  return withConnection(driver, async (connection) => {
    let open = true;
    const guarded: Statements = {
      async query(text, values) {
        // Work that outlives its transaction would be committed alone, or land in someone else's.
        if (!open) throw new Error("The transaction has ended.");
        return connection.query(text, values);
      },
    };
    try {
      // Set for the transaction only, since a pooler may hand the connection to someone else afterwards.
      await connection.query(`begin; set local search_path = ${schemas}`);
      const result = await work(guarded).finally(() => {
        open = false;
      });
      // After a failure that `work` swallowed, a bare commit would roll back and report success.
      await connection.query("select; commit");
      return result;
    } catch (error) {
      // If this fails too the connection is gone, and the transaction with it.
      await connection.query("rollback").catch(() => {});
      throw error;
    }
  });
}

// Tables are always named with their schema. The path is for pgvector, which Supabase keeps in `extensions`.
const SEARCH_PATH = "extensions, public";

export function createDatabase(driver: Driver): Database {
  const over = (connection: Statements): Transaction => ({
    query: async ({ text, values }) => toObjects(await connection.query(text, values)),
    script: async (text) => void (await connection.query(text)),
  });
  return {
    query: (statement) => withConnection(driver, (connection) => over(connection).query(statement)),
    transaction: (work) => inTransaction(driver, SEARCH_PATH, (connection) => work(over(connection))),
  };
}

/** Waits for every other transaction that has taken a turn under this name, in any process. The turn ends with `tx`. */
export async function takeTurn(tx: Queryable, name: string): Promise<void> {
  await tx.query(sql`select pg_advisory_xact_lock(hashtext(${name}))`);
}

/** For a statement that always gives one row, such as a count or an insert with `returning`. */
export async function queryOne<Row>(db: Queryable, statement: Sql): Promise<Row> {
  const [row] = await db.query<Row>(statement);
  if (!row) throw new Error("A statement that always gives a row gave none.");
  return row;
}

/** An id from outside, for comparing with a uuid column: null, which matches nothing, unless it is one. */
export function asUuid(id: string): string | null {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(id) ? id : null;
}
