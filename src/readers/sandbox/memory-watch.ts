// V8's heap limit doesn't count buffers or WebAssembly, and a busy parser never yields to a timer on its own thread.
import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";

const CHECK_EVERY_MS = 50;
const limitBytes = (workerData as number) * 2 ** 20;
const parent = process.ppid;

setInterval(() => {
  const tooLarge = process.memoryUsage.rss() > limitBytes;
  if (tooLarge) writeSync(2, "out of memory\n");
  // With its parent gone, nothing else would stop a parser that is stuck.
  if (tooLarge || process.ppid !== parent) process.kill(process.pid, "SIGKILL");
}, CHECK_EVERY_MS);
