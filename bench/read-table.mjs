// Times the reading and typing of one file, as the reader's process does it: node bench/read-table.mjs FILE
import { readFileSync } from "node:fs";
import { read } from "../dist/src/readers/read.js";
import { pack } from "../dist/src/readers/sandbox/packing.js";

const [name] = process.argv.slice(2);
const { tables } = pack(await read({ name, bytes: readFileSync(name) }));
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
console.log({
  rows: tables.map(({ rowCount }) => rowCount),
  cpuSeconds: Number(((userCPUTime + systemCPUTime) / 1e6).toFixed(1)),
  peakMegabytes: Math.round(maxRSS / 1024),
});
