// PGlite blocks its thread for the length of a query, so it runs in a worker.
import { existsSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { type messages, PGlite, protocol } from "@electric-sql/pglite";
import { vector } from "@electric-sql/pglite-pgvector";
import { connectRpc } from "../../runtime/rpc.ts";
import { createEmpty } from "./create.ts";
import type { Location, Notification, Statement, WireResult } from "./engine.ts";

export interface PgliteWorker {
  ready(): Promise<void>;
  execute(statement: Statement): Promise<WireResult>;
  /** Leaves the connection fit for its next user. */
  reset(): Promise<void>;
  close(): Promise<void>;
}

// PGlite has no background processes. Without these its log, and the dead rows that jobs leave, would only grow.
const CHORES = [
  { text: "checkpoint", everyMs: 60_000, doneAt: Date.now() },
  { text: "vacuum", everyMs: 3_600_000, doneAt: Date.now() },
];

const SETTINGS = [
  // It would be that of the machine on the day the database was made.
  "timezone=UTC",
  // BullMQ names no schema. A transaction that sets the path for each of its statements would treble them.
  "search_path=public,bullmq",
].flatMap((setting) => ["-c", setting]);

async function open({ dataDir, cacheDir }: Location): Promise<PGlite> {
  if (!existsSync(dataDir)) await createEmpty(dataDir, cacheDir);
  // -F turns fsync off.
  const startParams = [...PGlite.defaultStartParams.filter((param) => param !== "-F"), ...SETTINGS];
  const db = await PGlite.create({ dataDir, startParams, extensions: { vector } });
  db.onNotification((channel, payload) => parent.notify.asEvent({ channel, payload }));
  return db;
}

function toMessage({ text, values }: Statement): Uint8Array {
  const { query, parse, bind, describe, execute, sync } = protocol.serialize;
  if (!values) return query(text);
  return Buffer.concat([parse({ text }), bind({ values }), describe({ type: "P" }), execute({}), sync()]);
}

const opening = open(workerData as Location);
opening.catch(() => {}); // Reported by `ready`.
let inTransaction = false;
// A server would restart after such an error, as when the disk has no room for its log. PGlite would carry on.
const ENDS_SESSION = ["PANIC", "FATAL"];
let crash: Error | undefined;

/** Speaks the wire protocol, so that values are written and parsed by the same code as for a server. */
async function execute(statement: Statement): Promise<WireResult> {
  if (crash) throw crash;
  const replies = await (await opening).execProtocol(toMessage(statement), { throwOnError: false });
  let result: WireResult = { fields: [], rows: [] };
  const failures: messages.DatabaseError[] = [];
  for (const reply of replies.messages) {
    if (reply.name === "rowDescription")
      result = { fields: (reply as messages.RowDescriptionMessage).fields, rows: [] };
    if (reply.name === "dataRow") result.rows.push((reply as messages.DataRowMessage).fields);
    if (reply.name === "readyForQuery") inTransaction = (reply as messages.ReadyForQueryMessage).status !== "I";
    if (reply.name === "error") failures.push(reply as messages.DatabaseError);
  }
  crash = failures.find(({ severity = "" }) => ENDS_SESSION.includes(severity));
  if (failures.length > 0) throw crash ?? failures[0];
  return result;
}

const worker: PgliteWorker = {
  ready: async () => void (await opening),
  execute,
  async reset() {
    if (crash) throw crash;
    if (inTransaction) await execute({ text: "rollback" });
    for (const chore of CHORES.filter(({ everyMs, doneAt }) => Date.now() - doneAt >= everyMs)) {
      chore.doneAt = Date.now();
      await execute({ text: chore.text });
    }
  },
  close: async () => (await opening).close(),
};

const parent = connectRpc<{ notify(notification: Notification): void }>(
  { post: (message) => parentPort?.postMessage(message), listen: (onMessage) => parentPort?.on("message", onMessage) },
  worker,
);
