import { Worker } from "node:worker_threads";
import { Mutex } from "async-mutex";
import { KbError, messageOf } from "../../errors.ts";
import { entryPoint } from "../../runtime/package.ts";
import { connectRpc, type Remote } from "../../runtime/rpc.ts";
import type { Engine, Location, Notification, Statement, WireResult } from "./engine.ts";
import type { PgliteWorker } from "./pglite-worker.ts";

interface Thread {
  remote: Remote<PgliteWorker>;
  stop(reason?: Error): Promise<void>;
}

/** Runs the database on a thread of this process. The caller must own the folder. */
export function localEngine(location: Location, notify: (notification: Notification) => void): Engine {
  const mutex = new Mutex();
  let thread: Thread | undefined;
  let closed = false;

  async function running(): Promise<Thread> {
    if (thread && !thread.remote.$closed) return thread;
    await thread?.stop();
    thread = await startThread(location, notify);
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

async function startThread(location: Location, notify: (notification: Notification) => void): Promise<Thread> {
  const worker = new Worker(entryPoint("src/store/embedded/pglite-worker.ts"), { workerData: location, execArgv: [] });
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
    const message = `The database in ${location.dataDir} can't be opened (${messageOf(error)}).`;
    throw new KbError("database", `${message} Check that the disk has room; if it is damaged, restore a copy.`);
  }
  return { remote, stop };
}
