import { fork } from "node:child_process";
import { connectRpc, type Remote } from "./rpc.ts";

export interface Child<Functions extends object> {
  remote: Remote<Functions>;
  /** Ends the process. Calls that are under way fail with `reason`. */
  stop(reason?: Error): void;
}

export interface Exit {
  signal: NodeJS.Signals | null;
  /** The end of what it printed, which is where V8 reports running out of memory. */
  stderr: string;
}

export interface ChildOptions {
  args?: string[];
  nodeFlags?: string[];
  /** The error for calls that were under way when the process died by itself. */
  explainExit(exit: Exit): Error;
}

const KEPT_STDERR_CHARACTERS = 4_000;

/** Starts a module that calls `serveParent` in a process of its own. */
export function startChild<Functions extends object>(module: string, options: ChildOptions): Child<Functions> {
  const child = fork(module, options.args ?? [], {
    execArgv: options.nodeFlags ?? [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  const remote = connectRpc<Functions>({
    // A send to a dead process fails through the "close" event, which knows why it died.
    post: (message) => child.send(message as object, () => {}),
    listen: (onMessage) => child.on("message", onMessage),
  });
  let stderr = "";
  child.stderr?.on("data", (chunk) => {
    stderr = `${stderr}${chunk}`.slice(-KEPT_STDERR_CHARACTERS);
  });
  child.on("error", (error) => remote.$close(error));
  child.on("close", (_code, signal) => remote.$close(options.explainExit({ signal, stderr })));

  return {
    remote,
    stop(reason) {
      remote.$close(reason);
      child.kill("SIGKILL");
    },
  };
}

/** Offers `functions` to the process that called `startChild`, for as long as that one lives. */
export function serveParent(functions: object): void {
  connectRpc(
    {
      post: (message) => process.send?.(message, undefined, undefined, () => {}),
      listen: (onMessage) => process.on("message", onMessage),
    },
    functions,
  );
  // A terminal or service manager signals the whole process group, but the parent may have work to finish first.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
  process.on("disconnect", () => process.exit());
}
