// Reads and types one file as the reader's process does, and prints what that cost.
import { readFileSync } from "node:fs";
import { read } from "../../src/readers/read.ts";
import { pack } from "../../src/readers/sandbox/packing.ts";

const [name = ""] = process.argv.slice(2);
pack(await read({ name, bytes: readFileSync(name) }));
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
console.log(`${((userCPUTime + systemCPUTime) / 1e6).toFixed(1)} s of CPU, ${Math.round((maxRSS * 1024) / 1e6)} MB`);
