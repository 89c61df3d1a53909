import { resolve } from "node:path";
import { type Audience, OPERATOR } from "../../src/access/audience.ts";
import type { App } from "../../src/app.ts";
import { KbError, messageOf } from "../../src/errors.ts";
import { readRecords } from "../../src/evals/datasets/records.ts";
import { type BatchResult, COLUMNS, requestOf, resultsAsCsv } from "../../src/evals/hallucination/batch.ts";
import { checkHallucination } from "../../src/evals/hallucination/check.ts";
import type { HallucinationReport } from "../../src/evals/hallucination/report.ts";
import { type HallucinationRequest, parseRequest } from "../../src/evals/hallucination/request.ts";
import { saveReport } from "../../src/evals/hallucination/stored.ts";
import { writeAtomically } from "../../src/runtime/write-atomically.ts";
import { plural } from "../../src/text/clean.ts";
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
  const results = await checkBatch(terminal, batch, given, check);
  if (csv === undefined) return;
  await writeAtomically(csv, resultsAsCsv(results)).catch((error) => {
    throw new KbError("usage", `${csv} can't be written: ${messageOf(error)}`);
  });
}

async function checkBatch(
  terminal: Terminal,
  path: string,
  defaults: Record<string, unknown>,
  check: Check,
): Promise<BatchResult[]> {
  const records = await readRecords(path, COLUMNS.output, terminal.notices);
  if (records.length === 0) throw new KbError("usage", `${path} has no outputs to check.`);
  const results: BatchResult[] = [];
  await withApp(terminal, async (app) => {
    for (const [i, record] of records.entries()) {
      const { id: named } = record.fields;
      const id = typeof named === "string" || typeof named === "number" ? named : i + 1;
      try {
        const report = await check(requestOf(record, defaults), app);
        for (const note of report.notes) terminal.notices.once(note, `${record.where}: ${note}`);
        terminal.print({ id, ...report }, () => showBriefly(id, report));
        results.push({ id, report });
      } catch (error) {
        terminal.fail(error, { id });
        results.push({ id, error: messageOf(error) });
      }
      terminal.notices.progress("Checking outputs", i + 1, records.length);
    }
  });
  const reports = results.flatMap((result) => ("report" in result ? result.report : []));
  terminal.say(`${reports.filter(({ flagged }) => flagged).length} of ${plural(reports.length, "output")} flagged.`);
  return results;
}
