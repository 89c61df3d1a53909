import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { percentile } from "../../src/evals/statistics/descriptive.ts";
import { duration } from "../row.ts";

const run = promisify(execFile);

/** In milliseconds. */
export async function time(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

export async function timeEach<Item>(items: Item[], work: (item: Item) => Promise<unknown>): Promise<number[]> {
  const times: number[] = [];
  for (const item of items) times.push(await time(() => work(item)));
  return times;
}

export const median = (values: number[]): number => percentile(values, 50) ?? Number.NaN;
export const p95 = (values: number[]): number => percentile(values, 95) ?? Number.NaN;
export const spread = (times: number[]): string => `median ${duration(median(times))}, p95 ${duration(p95(times))}`;

/** Runs a file of bench/programs in a process of its own, and gives what it printed. */
export async function runProgram(name: string, ...args: string[]): Promise<string> {
  const program = fileURLToPath(new URL(`../programs/${name}.js`, import.meta.url));
  // A direct child would start with this process's peak memory as its own.
  return (await run("sh", ["-c", '"$@"; exit', "sh", process.execPath, program, ...args])).stdout.trim();
}

/** The resident memory of a process and all below it. Pages that they share count once for each. It needs `ps`. */
export async function megabytesOf(root: number | undefined): Promise<number> {
  const { stdout } = await run("ps", ["-A", "-o", "pid=,ppid=,rss="]);
  const processes = stdout.split("\n").map((line) => line.trim().split(/\s+/).map(Number));
  const withChildren = ([pid, , kibibytes = 0]: number[]): number =>
    processes.reduce((sum, other) => (other[1] === pid ? sum + withChildren(other) : sum), kibibytes);
  const own = processes.find(([pid]) => pid === root);
  return own ? Math.round((withChildren(own) * 1024) / 1e6) : 0;
}

/** Samples `megabytesOf(root)` for as long as `work` runs. */
export async function watchMemory(root: number | undefined, work: () => Promise<unknown>): Promise<number[]> {
  const samples = [megabytesOf(root)];
  const sampler = setInterval(() => samples.push(megabytesOf(root)), 500);
  await work().finally(() => clearInterval(sampler));
  return Promise.all(samples);
}
