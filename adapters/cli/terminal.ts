import colors from "picocolors";
import { toFailure } from "../../src/errors.ts";
import { createNotices, type Notices } from "../../src/runtime/notices.ts";
import { clean } from "../../src/text/clean.ts";
import { progressBar } from "./progress-bar.ts";

/** Results go to standard output and everything else to standard error. */
export interface Terminal {
  json: boolean;
  notices: Notices;
  /** One result: `data` for a script, or what `show` gives for a person. A result with an `error` fails the command. */
  print(data: object, show: () => string): void;
  /** A remark beside the results. */
  say(message: string): void;
  /** Shows what is going on until the next output, or until it is called with nothing. */
  wait(label?: string): void;
  /** Reports a failure on a line of its own, with `fields` that tell what it belongs to. */
  fail(error: unknown, fields?: object): void;
  /** Fails the command for a reason that its results have shown. */
  failQuietly(): void;
  exitStatus(): number;
}

export function createTerminal({ json }: { json: boolean }): Terminal {
  const bar = progressBar(process.stderr);
  let status = 0;

  function write(stream: NodeJS.WriteStream, line: string): void {
    bar.clear();
    stream.write(`${line}\n`);
  }
  const say = (message: string): void => write(process.stderr, message);

  return {
    json,
    say,
    wait: (label) => (label ? bar.wait(label) : bar.clear()),
    notices: createNotices((message) => say(clean(message)), bar.draw),
    print(data, show) {
      if ("error" in data && data.error) status = Math.max(status, 1);
      write(process.stdout, json ? JSON.stringify(data) : show());
    },
    fail(cause, fields) {
      const error = toFailure(cause);
      // One bad line of a batch is a failure, not a wrong use of the command.
      status = Math.max(status, !fields && (error.code === "usage" || error.code === "config") ? 2 : 1);
      if (json) write(process.stdout, JSON.stringify({ ...fields, error }));
      else say(`${process.stderr.isTTY ? colors.red("error") : "error"}: ${clean(error.message)}`);
    },
    failQuietly() {
      status = Math.max(status, 1);
    },
    exitStatus: () => status,
  };
}
