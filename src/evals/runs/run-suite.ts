import { OPERATOR } from "../../access/audience.ts";
import { startWork } from "../../answer/work.ts";
import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import { plural } from "../../text/clean.ts";
import type { Suite } from "../suites/suite.ts";
import { checkGates } from "./gates.ts";
import { baselineOf, type Plan, planRun } from "./plan.ts";
import { readRun, SILENCE_SECONDS } from "./read.ts";
import type { RunWithCases } from "./run.ts";
import { runCase } from "./run-case.ts";
import { createRun, finishRun, markActive, reopenRun, saveCase, unfinishedRun } from "./write.ts";

export interface RunOptions {
  name?: string | undefined;
  /** The absolute paths to which its reports will be written. */
  reports?: string[];
  /** Goes on with the last run of the same cases, variants and documents, if it has anything left to do. */
  resume?: boolean | undefined;
  /** Lets the cases that are under way finish, and leaves the run to be resumed. */
  signal?: AbortSignal | undefined;
  /** Called every few seconds while the run lasts. */
  onAlive?: () => Promise<unknown>;
}

const HEARTBEAT_MS = (SILENCE_SECONDS / 4) * 1000;
/** With a model down, each further case would wait out its timeout to say the same. */
const ERRORS_IN_A_ROW = 10;
const RUN_NAME = /^(?!\d+$|latest$|previous$|.*\.json$)[\p{L}\p{N}][\p{L}\p{M}\p{N}._/-]{0,79}$/iu;

/** Answers and scores every case, and holds the result against the gates. Each case is stored as soon as it is done. */
export async function runSuite(suite: Suite, app: App, options: RunOptions = {}): Promise<RunWithCases> {
  const { db } = app;
  if (options.name !== undefined && !RUN_NAME.test(options.name))
    throw new KbError(
      "usage",
      "A run's name is letters, digits, dots and dashes. It can't be a number, latest or previous.",
    );
  const plan = await planRun(suite, app);
  const baseline = await baselineOf(suite, [options.name, ...(options.reports ?? [])], app);
  const { id, done } = await begin(plan, app, options);

  // A beat that is missed only makes the run look interrupted for a while.
  const beat = (): unknown => Promise.all([markActive(db, id, true), options.onAlive?.()]).catch(() => {});
  const heartbeat = setInterval(beat, HEARTBEAT_MS);
  try {
    await warmUp(plan);
    if (await workThrough(plan, id, done, app, options.signal)) {
      const run = await readRun(db, OPERATOR, id);
      await finishRun(db, id, run.summary, checkGates(suite.gates, run, baseline));
    }
  } finally {
    clearInterval(heartbeat);
    await markActive(db, id, false).catch(() => {});
  }
  return readRun(db, OPERATOR, id);
}

async function begin(
  plan: Plan,
  { db, notices }: App,
  { name, resume }: RunOptions,
): Promise<{ id: number; done: Set<number> }> {
  const { suite, fingerprint, setting, cases } = plan;
  const open = await unfinishedRun(db, fingerprint);
  if (open !== undefined && resume) {
    const done = await reopenRun(db, open, name);
    notices.once(`run/${open}`, `Resuming run ${open}, with ${done.size} of ${plural(cases.length, "case")} done.`);
    return { id: open, done };
  }
  const id = await createRun(db, {
    suite: suite.name,
    name,
    fingerprint,
    audience: suite.audience,
    setting,
    total: cases.length,
  });
  if (open !== undefined)
    notices.once(`run/${id}`, `This is a new run. With --resume, it would have gone on with run ${open}.`);
  else if (resume)
    notices.once(
      `run/${id}`,
      "No run of these cases, variants and documents has anything left to do, so this is a new one.",
    );
  return { id, done: new Set() };
}

/** Loading the local models takes seconds, which would be counted as the first questions' latency. */
async function warmUp({ suite, variants, cases }: Plan): Promise<void> {
  const question = {
    text: cases[0]?.question ?? "",
    history: [],
    audience: suite.audience,
    origin: { surface: "eval" },
  };
  for (const { parts } of variants) await startWork(question, parts).find(question);
}

/** Whether it got to the end. */
async function workThrough(
  plan: Plan,
  id: number,
  done: Set<number>,
  app: App,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  const { cases, suite } = plan;
  const waiting = [...cases.entries()].filter(([position]) => !done.has(position)).values();
  let [count, errors, isStopped] = [done.size, 0, false];

  async function work(): Promise<void> {
    for (const [position, given] of waiting) {
      if (isStopped || signal?.aborted) return;
      const ran = await runCase(given, position, plan, app);
      await saveCase(app.db, id, position, ran.done, ran.documentIds);
      app.notices.progress(`Run ${id} of ${suite.name}`, ++count, cases.length);
      const error = Object.values(ran.done.results).find((result) => result.error)?.error;
      errors = error ? errors + 1 : 0;
      if (errors < ERRORS_IN_A_ROW) continue;
      isStopped = true;
      app.notices.once(`stopped/${id}`, `${ERRORS_IN_A_ROW} cases in a row ended in an error. The last: ${error}`);
    }
  }
  const stop = (error: unknown): never => {
    isStopped = true;
    throw error;
  };
  // All are waited for, so that none is still writing when the store closes.
  const workers = await Promise.allSettled(Array.from({ length: suite.concurrency }, () => work().catch(stop)));
  for (const worker of workers) if (worker.status === "rejected") throw worker.reason;
  return count === cases.length;
}
