import { Worker } from "node:worker_threads";
import { serveParent } from "../../runtime/child.ts";
import { entryPoint } from "../../runtime/package.ts";
import { read } from "../read.ts";
import type { SourceFile } from "../reading.ts";
import { pack } from "./packing.ts";

new Worker(entryPoint("src/readers/sandbox/memory-watch.ts"), { workerData: Number(process.argv[2]) }).unref();
serveParent({
  read: async (file: SourceFile) => ({ reading: pack(await read(file)), residentBytes: process.memoryUsage.rss() }),
});
