import { basename, resolve } from "node:path";
import { type Audience, OPERATOR } from "../../src/access/audience.ts";
import type { App } from "../../src/app.ts";
import { KbError, messageOf } from "../../src/errors.ts";
import { readText } from "../../src/evals/datasets/records.ts";
import {
  type BatchResult,
  batchIn,
  batchSummary,
  checkBatch,
  resultsAsCsv,
} from "../../src/evals/hallucination/batch.ts";
import { checkHallucination } from "../../src/evals/hallucination/check.ts";
import type { HallucinationReport } from "../../src/evals/hallucination/report.ts";
import { type HallucinationRequest, parseRequest } from "../../src/evals/hallucination/request.ts";
import { saveReport } from "../../src/evals/hallucination/stored.ts";
import { writeAtomically } from "../../src/runtime/write-atomically.ts";
import { currentConfig, withApp } from "./command.ts";
import { readSources } from "./read-sources.ts";
import { showBriefly, showReport } from "./show-hallucination.ts";
import type { Terminal } from "./terminal.ts";

export interface HallucinationOptions {
  output?: string;
  prompt?: string;
  reference?: string;
  referenceFile?: string;
  model?: string;
  promptVersion?: string;
  batch?: string;
  csv?: string;
  audience?: Exclude<Audience["clearance"], "operator">;
  store: boolean;
}

type Check = (request: HallucinationRequest, app: App) => Promise<HallucinationReport>;

export async function checkOutputs(terminal: Terminal, options: HallucinationOptions): Promise<void> {
  const { batch, csv, audience, store, referenceFile, ...given } = options;
  if ((given.output === undefined) === (batch === undefined)) {
    throw new KbError("usage", "Give either --output TEXT or --batch FILE.");
  }
  if (csv && batch && resolve(csv) === resolve(batch)) {
    throw new KbError("usage", "--csv would overwrite the batch. Name another file.");
  }
  if (referenceFile !== undefined) {
    const sources = await readSources([referenceFile], await currentConfig());
    given.reference = sources.map(({ text }) => text).join("\n\n");
  }
  const check: Check = async (request, app) => {
    const report = await checkHallucination(request, audience ? { clearance: audience, places: [] } : OPERATOR, app);
    return store ? saveReport(app.db, report, null) : report;
  };

  if (batch === undefined) {
    const request = parseRequest(given);
    return withApp(terminal, async (app) => {
      terminal.wait("Checking the claims");
      const report = await check(request, app);
      terminal.print(report, () => showReport(report));
    });
  }
  const results = await printBatch(terminal, batch, given, check);
  if (csv === undefined) return;
  await writeAtomically(csv, resultsAsCsv(results)).catch((error) => {
    throw new KbError("usage", `${csv} can't be written: ${messageOf(error)}`);
  });
}

async function printBatch(
  terminal: Terminal,
  path: string,
  defaults: Record<string, unknown>,
  check: Check,
): Promise<BatchResult[]> {
  const records = batchIn(await readText(path, terminal.notices), basename(path));
  const results: BatchResult[] = [];
  await withApp(terminal, async (app) => {
    for await (const result of checkBatch(records, (request) => check(request, app), defaults)) {
      printResult(terminal, result);
      results.push(result);
      terminal.notices.progress("Checking outputs", results.length, records.length);
    }
  });
  terminal.say(batchSummary(results));
  return results;
}

function printResult(terminal: Terminal, { id, where, ...result }: BatchResult): void {
  if ("error" in result) {
    terminal.fail(result.error, { id });
    return;
  }
  for (const note of result.report.notes) terminal.notices.once(note, `${where}: ${note}`);
  terminal.print({ id, ...result.report }, () => showBriefly(id, result.report));
}
