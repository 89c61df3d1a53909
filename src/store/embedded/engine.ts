/** A parameter as it goes to Postgres: bytes for the binary format, else text. */
export type WireValue = string | Uint8Array | null;

export interface Statement {
  text: string;
  /** Absent for a script of several statements. */
  values?: WireValue[];
  /** Stops the statement by restarting the database, since PGlite ignores `statement_timeout`. */
  timeoutMs?: number;
}

/** A result as it comes from Postgres, every value still text. */
export interface WireResult {
  fields: { name: string; dataTypeID: number }[];
  rows: (string | null)[][];
}

/** The sole use of the database's one connection. */
export interface Lease {
  execute(statement: Statement): Promise<WireResult>;
  /** Rolls back a transaction that was left open. */
  release(): void;
}

/** An embedded database, running in this process or in the one that owns its folder. */
export interface Engine {
  /** Waits for the connection. Gives nothing once the engine has closed, or its owner has gone. */
  lease(): Promise<Lease | undefined>;
  close(): Promise<void>;
}

export interface Location {
  dataDir: string;
  cacheDir: string | undefined;
}

export interface Notification {
  channel: string;
  payload: string;
}
