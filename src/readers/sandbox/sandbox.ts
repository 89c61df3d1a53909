import { Mutex } from "async-mutex";
import type { Config } from "../../config/schema.ts";
import { KbError } from "../../errors.ts";
import { type Child, startChild } from "../../runtime/child.ts";
import { entryPoint } from "../../runtime/package.ts";
import { readerFor } from "../formats.ts";
import { MEGABYTE } from "../limits.ts";
import type { Reading, SourceFile } from "../reading.ts";
import { type PackedReading, unpack } from "./packing.ts";

export interface Sandbox {
  read(file: SourceFile): Promise<Reading>;
  /** Refuses a file by its name and size alone, before it is loaded or downloaded. */
  admit(name: string, bytes: number): void;
  close(): void;
}

type ReaderProcess = Child<{ read(file: SourceFile): Promise<{ reading: PackedReading; residentBytes: number }> }>;

// A parser's memory is given back by ending its process: at once if it has grown large, and else when no file follows.
const KEPT_MEGABYTES = 300;
const IDLE_MS = 10_000;

/** Reads files one at a time in a process of their own, which is ended when it passes the time or memory limit. */
export function createSandbox(limits: Config["files"]): Sandbox {
  const mutex = new Mutex();
  let child: ReaderProcess | undefined;
  let fileName = "";
  let timer: NodeJS.Timeout | undefined;

  const overLimit = (what: string, setting: keyof Config["files"]): KbError =>
    new KbError("too-large", `${what}. Split it, or raise files.${setting} in kb.config.yaml.`);

  function start(): ReaderProcess {
    const megabytes = Math.ceil(limits.readMegabytes);
    return startChild(entryPoint("src/readers/sandbox/reader-process.ts"), {
      args: [String(megabytes)],
      nodeFlags: [`--max-old-space-size=${megabytes}`],
      explainExit: ({ stderr }) =>
        /out of memory/i.test(stderr)
          ? overLimit(`${fileName} needs more than ${megabytes} MB of memory to read`, "readMegabytes")
          : new KbError("corrupt", `${fileName} crashed its reader. Save it again and add that copy.`),
    });
  }

  function stopAfter(ms: number, reason?: Error): void {
    clearTimeout(timer);
    timer = setTimeout(() => child?.stop(reason), ms).unref();
  }

  function admit(name: string, bytes: number): void {
    readerFor(name);
    if (bytes > limits.maxMegabytes * MEGABYTE) {
      throw overLimit(
        `${name} is ${Math.ceil(bytes / MEGABYTE)} MB, over the limit of ${limits.maxMegabytes} MB`,
        "maxMegabytes",
      );
    }
  }

  return {
    admit,
    read: ({ name, bytes }) =>
      mutex.runExclusive(async () => {
        admit(name, bytes.length);
        if (!child || child.remote.$closed) child = start();
        fileName = name;
        stopAfter(
          limits.readSeconds * 1000,
          overLimit(`${name} takes more than ${limits.readSeconds} s to read`, "readSeconds"),
        );
        const packed = await child.remote.read({ name, bytes }).finally(() => stopAfter(IDLE_MS));
        if (packed.residentBytes > KEPT_MEGABYTES * MEGABYTE) child.stop();
        return unpack(packed.reading);
      }),
    close() {
      clearTimeout(timer);
      child?.stop();
    },
  };
}
