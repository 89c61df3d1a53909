import { EventEmitter } from "node:events";
import { createRequire } from "node:module";
import pg from "pg";
import { KbError } from "../../errors.ts";
import { lazy } from "../../runtime/lazy.ts";
import type { Connection, Driver, QueryResult } from "../database.ts";
import type { Engine, Lease, Notification, WireResult, WireValue } from "./engine.ts";
import { type EmbeddedOptions, sharedEngine } from "./shared-engine.ts";

// `pg` exports the function that writes its parameters, but has no types for it.
const { prepareValue }: { prepareValue(value: unknown): WireValue } = createRequire(import.meta.url)("pg/lib/utils");

export interface EmbeddedConnection extends Connection {
  query(text: string, values?: readonly unknown[], timeoutMs?: number): Promise<QueryResult>;
}

export interface EmbeddedDriver extends Driver {
  connect(): Promise<EmbeddedConnection>;
  /** What `NOTIFY` sends. Only the folder's owner hears it. */
  notifications: EventEmitter<{ notification: [Notification] }>;
}

/** Opens the database in `folder` on first use. When its owner leaves, this process takes over or joins the next. */
export function embeddedDriver(folder: string, options: EmbeddedOptions): EmbeddedDriver {
  const notifications: EmbeddedDriver["notifications"] = new EventEmitter();
  notifications.setMaxListeners(0);
  const engine = lazy(() => sharedEngine(folder, options, (heard) => notifications.emit("notification", heard)));
  const abandoned = new WeakSet<Engine>();
  let closed = false;

  async function lease(): Promise<Lease> {
    while (!closed) {
      const current = await engine.get();
      const granted = await current.lease();
      if (granted) return granted;
      if (abandoned.has(current)) continue;
      abandoned.add(current);
      await (await engine.take())?.close();
    }
    throw new KbError("database", "The database is closed.");
  }

  return {
    notifications,
    async connect() {
      const { execute, release } = await lease();
      return {
        query: async (text, values, timeoutMs) =>
          parse(await execute({ text, values: values?.map((value) => prepareValue(value)), timeoutMs }).catch(locate)),
        release,
      };
    },
    async close() {
      closed = true;
      await (await engine.take())?.close();
    },
  };
}

/** An error that comes from another thread knows nothing of the code that asked. */
function locate(error: Error): never {
  Error.captureStackTrace(error, locate);
  throw error;
}

function parse({ fields, rows }: WireResult): QueryResult {
  const parsers = fields.map((field) => pg.types.getTypeParser(field.dataTypeID));
  return { fields, rows: rows.map((row) => row.map((value, i) => (value === null ? null : parsers[i]?.(value)))) };
}
