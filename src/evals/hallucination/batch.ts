import { type CsvCell, toCsv } from "../../text/csv.ts";
import { type FileRecord, fieldKey } from "../datasets/records.ts";
import type { HallucinationReport } from "./report.ts";
import { type HallucinationRequest, parseRequest } from "./request.ts";

/** The names that a column may have, first choice first. */
export const COLUMNS: Record<keyof HallucinationRequest, string[]> = {
  output: ["output", "model output", "llm output", "response", "answer", "completion"],
  prompt: ["prompt", "question", "input"],
  reference: ["reference", "reference text", "reference answer", "ground truth", "context", "contexts"],
  model: ["model", "model name"],
  promptVersion: ["prompt version"],
};

/** `defaults` fill the fields that the record lacks. */
export function requestOf({ fields, where }: FileRecord, defaults: Record<string, unknown> = {}): HallucinationRequest {
  const entries = Object.entries(COLUMNS).map(([field, names]) => {
    const value = names.map((name) => fields[fieldKey(name)]).find((cell) => cell !== undefined) ?? defaults[field];
    const isTexts = Array.isArray(value) && value.every((item) => typeof item === "string");
    return [field, isTexts ? value.join("\n\n") : value];
  });
  return parseRequest(Object.fromEntries(entries), where);
}

export type BatchResult = { id: CsvCell } & ({ report: HallucinationReport } | { error: string });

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
    "error" in result ? result.error : null,
  ]);
  return toCsv([["id", ...Object.keys(CELLS), "error"], ...rows]);
}
