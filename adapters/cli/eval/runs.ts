import { resolve } from "node:path";
import { OPERATOR } from "../../../src/access/audience.ts";
import { KbError } from "../../../src/errors.ts";
import { comparisonOutline } from "../../../src/evals/reports/comparison-outline.ts";
import { share } from "../../../src/evals/reports/figures.ts";
import { comparisonReport, runReport } from "../../../src/evals/reports/report.ts";
import { runOutline, startedText } from "../../../src/evals/reports/run-outline.ts";
import { compare, sidesOf } from "../../../src/evals/runs/compare.ts";
import { listRuns, readRun } from "../../../src/evals/runs/read.ts";
import { loadRun } from "../../../src/evals/runs/report-file.ts";
import type { Run, RunWithCases } from "../../../src/evals/runs/run.ts";
import { runSuite } from "../../../src/evals/runs/run-suite.ts";
import { removeRun } from "../../../src/evals/runs/write.ts";
import { MOST_CONCURRENCY, readSuite } from "../../../src/evals/suites/suite.ts";
import { withApp } from "../command.ts";
import { columns } from "../layout.ts";
import { onStopSignal } from "../stop-signal.ts";
import type { Terminal } from "../terminal.ts";
import { checkOutput, type Output, present, type Reportable } from "./output.ts";

export interface RunFlags extends Output {
  name?: string;
  resume?: boolean;
  concurrency?: number;
}

export interface ListOptions {
  suite?: string;
  limit: number;
}

const reportable = (run: RunWithCases): Reportable => ({
  data: run,
  outline: (mostCases) => runOutline(run, mostCases),
  report: (format) => runReport(run, format),
});

export async function run(path: string, flags: RunFlags, terminal: Terminal): Promise<void> {
  checkOutput(flags);
  const suite = await readSuite(path, terminal.notices);
  const { name, resume, concurrency = suite.concurrency, output = [] } = flags;
  if (concurrency > MOST_CONCURRENCY) throw new KbError("usage", `--concurrency can be ${MOST_CONCURRENCY} at most.`);
  await withApp(terminal, async (app) => {
    const reports = output.map((file) => resolve(file));
    const done = await untilStopped(terminal, (signal) =>
      runSuite({ ...suite, concurrency }, app, { name, resume, reports, signal }),
    );
    await present(reportable(done), flags, terminal);
    if (done.state !== "passed") terminal.failQuietly();
  });
}

/** The first signal lets the cases that are under way finish. A second ends the process at once, and loses only those. */
async function untilStopped<Value>(terminal: Terminal, work: (signal: AbortSignal) => Promise<Value>): Promise<Value> {
  const stopping = new AbortController();
  const release = onStopSignal(() => {
    terminal.say("Finishing the cases that are under way…");
    stopping.abort();
  });
  return work(stopping.signal).finally(release);
}

export function list(options: ListOptions, terminal: Terminal): Promise<void> {
  return withApp(terminal, async ({ db }) => {
    const { items } = await listRuns(db, OPERATOR, options);
    if (items.length === 0) return terminal.say("There are no runs. Make one with kb eval run SUITE.");
    const lines = columns([
      ["Run", "Name", "Suite", "Started", "State", "Cases", "Passed"],
      ...items.map(listed),
    ]).split("\n");
    for (const [i, item] of items.entries())
      terminal.print(item, () => lines.slice(i === 0 ? 0 : i + 1, i + 2).join("\n"));
  });
}

function listed(run: Run): string[] {
  const { id, name, suite, state, done, total, summary } = run;
  const rates = summary.map(
    ({ variant, passRate }) => `${summary.length > 1 ? `${variant} ` : ""}${share(passRate?.rate)}`,
  );
  return [
    String(id),
    name ?? "",
    suite,
    startedText(run),
    state,
    done < total ? `${done} of ${total}` : String(total),
    rates.join(", "),
  ];
}

export function show(reference: string, output: Output, terminal: Terminal): Promise<void> {
  checkOutput(output);
  return withApp(terminal, async ({ db }) =>
    present(reportable(await readRun(db, OPERATOR, reference)), output, terminal),
  );
}

export function compareRuns(a: string, b: string | undefined, output: Output, terminal: Terminal): Promise<void> {
  checkOutput(output);
  return withApp(terminal, async (app) => {
    const data = compare(...(await sidesOf(a, b, (reference) => loadRun(reference, app))));
    const subject: Reportable = {
      data,
      outline: (mostCases) => comparisonOutline(data, mostCases),
      report: (format) => comparisonReport(data, format),
    };
    await present(subject, output, terminal);
  });
}

export function remove(references: string[], terminal: Terminal): Promise<void> {
  return withApp(terminal, async ({ db }) => {
    for (const reference of references) {
      try {
        const { id } = await readRun(db, OPERATOR, reference);
        await removeRun(db, id);
        terminal.print({ id }, () => `Removed run ${id}.`);
      } catch (error) {
        terminal.fail(error, { run: reference });
      }
    }
  });
}
