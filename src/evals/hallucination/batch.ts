import { KbError, messageOf } from "../../errors.ts";
import { plural } from "../../text/clean.ts";
import { type CsvCell, toCsv } from "../../text/csv.ts";
import { type FileRecord, fieldKey, recordsIn } from "../datasets/records.ts";
import type { HallucinationReport } from "./report.ts";
import { type HallucinationRequest, parseRequest } from "./request.ts";

/** The names that a column may have, first choice first. */
const COLUMNS: Record<keyof HallucinationRequest, string[]> = {
  output: ["output", "model output", "llm output", "response", "answer", "completion"],
  prompt: ["prompt", "question", "input"],
  reference: ["reference", "reference text", "reference answer", "ground truth", "context", "contexts"],
  model: ["model", "model name"],
  promptVersion: ["prompt version"],
};

export type BatchResult<Report = HallucinationReport> = { id: string | number; where: string } & (
  | { report: Report }
  | { error: unknown }
);

/** The rows of a file of outputs. */
export function batchIn(text: string, name: string): FileRecord[] {
  const records = recordsIn(text, name, COLUMNS.output);
  if (records.length === 0) throw new KbError("usage", `${name} has no outputs to check.`);
  return records;
}

/** Checks each row as its result is asked for. One that fails stops no other. `defaults` fill what a row lacks. */
export async function* checkBatch<Report>(
  records: FileRecord[],
  check: (request: HallucinationRequest) => Promise<Report>,
  defaults: Record<string, unknown> = {},
): AsyncGenerator<BatchResult<Report>> {
  for (const [i, record] of records.entries()) {
    const { id } = record.fields;
    const row = { id: typeof id === "string" || typeof id === "number" ? id : i + 1, where: record.where };
    try {
      yield { ...row, report: await check(requestOf(record, defaults)) };
    } catch (error) {
      yield { ...row, error };
    }
  }
}

function requestOf({ fields, where }: FileRecord, defaults: Record<string, unknown>): HallucinationRequest {
  const entries = Object.entries(COLUMNS).map(([field, names]) => {
    const value = names.map((name) => fields[fieldKey(name)]).find((cell) => cell !== undefined) ?? defaults[field];
    const isTexts = Array.isArray(value) && value.every((item) => typeof item === "string");
    return [field, isTexts ? value.join("\n\n") : value];
  });
  return parseRequest(Object.fromEntries(entries), where);
}

export function batchSummary(results: BatchResult[]): string {
  const reports = results.flatMap((result) => ("report" in result ? result.report : []));
  const flagged = `${reports.filter(({ flagged }) => flagged).length} of ${plural(reports.length, "output")} flagged.`;
  const failed = results.length - reports.length;
  return failed > 0 ? `${flagged} ${plural(failed, "row")} could not be checked.` : flagged;
}

const CELLS: Record<string, (report: HallucinationReport) => CsvCell> = {
  prompt: ({ prompt }) => prompt,
  output: ({ output }) => output,
  model: ({ model }) => model,
  prompt_version: ({ promptVersion }) => promptVersion,
  risk: ({ risk }) => risk,
  flagged: ({ flagged }) => flagged,
  unverified_share: ({ parts }) => parts.unverified.value,
  semantic_distance: ({ parts }) => parts.distance.value,
  rule_score: ({ parts }) => parts.rules.value,
  claims: ({ claims }) => claims.length,
  unverified_claims: ({ claims }) =>
    claims.flatMap(({ text, verdict, reason }) => (verdict === "supported" ? [] : `${text} (${reason})`)).join("\n"),
  notes: ({ notes }) => notes.join("\n"),
};

/** A row for each result. A figure that was not computed is an empty cell. */
export function resultsAsCsv(results: BatchResult[]): string {
  const rows = results.map((result) => [
    result.id,
    ...Object.values(CELLS).map((cell) => ("report" in result ? cell(result.report) : null)),
    "error" in result ? messageOf(result.error) : null,
  ]);
  return toCsv([["id", ...Object.keys(CELLS), "error"], ...rows]);
}
