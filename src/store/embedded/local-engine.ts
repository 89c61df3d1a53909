import { Worker } from "node:worker_threads";
import { Mutex } from "async-mutex";
import { KbError, messageOf } from "../../errors.ts";
import { entryPoint } from "../../runtime/package.ts";
import { connectRpc, type Remote } from "../../runtime/rpc.ts";
import type { Engine, Notification, Statement, WireResult } from "./engine.ts";
import type { PgliteWorker } from "./pglite-worker.ts";

interface Thread {
  remote: Remote<PgliteWorker>;
  stop(reason?: Error): Promise<void>;
}

/** Runs the database in `dataDir` on a thread of this process. The caller must own the folder. */
export function localEngine(dataDir: string, notify: (notification: Notification) => void): Engine {
  const mutex = new Mutex();
  let thread: Thread | undefined;
  let closed = false;

  async function running(): Promise<Thread> {
    if (thread && !thread.remote.$closed) return thread;
    await thread?.stop();
    thread = await startThread(dataDir, notify);
    return thread;
  }

  return {
    async lease() {
      const unlock = await mutex.acquire();
      if (closed) return void unlock();
      const current = await running().catch((error) => {
        unlock();
        throw error;
      });
      return {
        execute: (statement) => executeInTime(current, statement),
        // A thread that can't be reset is replaced by the next lease.
        release: () => void current.remote.reset().catch(current.stop).finally(unlock),
      };
    },
    close: () =>
      mutex.runExclusive(async () => {
        closed = true;
        if (thread && !thread.remote.$closed) await thread.remote.close();
        await thread?.stop();
      }),
  };
}

async function executeInTime(thread: Thread, statement: Statement): Promise<WireResult> {
  const { timeoutMs } = statement;
  const stop = (): unknown => thread.stop(new KbError("timeout", `The query was stopped after ${timeoutMs} ms.`));
  const timer = timeoutMs === undefined ? undefined : setTimeout(stop, timeoutMs);
  try {
    return await thread.remote.execute(statement);
  } finally {
    clearTimeout(timer);
  }
}

async function startThread(dataDir: string, notify: (notification: Notification) => void): Promise<Thread> {
  const worker = new Worker(entryPoint("src/store/embedded/pglite-worker.ts"), { workerData: dataDir, execArgv: [] });
  const remote = connectRpc<PgliteWorker>(
    { post: (message) => worker.postMessage(message), listen: (onMessage) => worker.on("message", onMessage) },
    { notify },
  );
  worker.on("error", (error) => remote.$close(new KbError("database", `The database stopped: ${messageOf(error)}`)));
  worker.on("exit", () => remote.$close(new KbError("database", "The database stopped.")));
  const stop = async (reason?: Error): Promise<void> => {
    remote.$close(reason);
    await worker.terminate();
  };
  try {
    await remote.ready();
  } catch (error) {
    await stop();
    throw new KbError("database", `The database in ${dataDir} can't be opened: ${messageOf(error)}`, { cause: error });
  }
  return { remote, stop };
}
