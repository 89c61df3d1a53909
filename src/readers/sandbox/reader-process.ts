import { Worker } from "node:worker_threads";
import { serveParent } from "../../runtime/child.ts";
import { entryPoint } from "../../runtime/package.ts";
import { read } from "../read.ts";

new Worker(entryPoint("src/readers/sandbox/memory-watch.ts"), { workerData: Number(process.argv[2]) }).unref();
serveParent({ read });
