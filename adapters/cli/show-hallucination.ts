import colors from "picocolors";
import {
  type ClaimResult,
  type HallucinationReport,
  PART_LABELS,
  type PartName,
  SOURCE_LABELS,
} from "../../src/evals/hallucination/report.ts";
import type { Trend } from "../../src/evals/hallucination/trends.ts";
import { clean, oneLine, truncate } from "../../src/text/clean.ts";
import { percent } from "../../src/text/units.ts";
import { columns, hang } from "./layout.ts";

const MARKS = { supported: colors.green("✓"), contradicted: colors.red("✗"), unverified: colors.yellow("?") };
const LONGEST_QUOTE = 200;
const LONGEST_OUTPUT = 70;

const figure = (value: number | null): string => value?.toFixed(2) ?? "not computed";

export function showReport(report: HallucinationReport & { reportId?: number }): string {
  const { claims, parts, notes, risk, flagged, threshold, audited, reportId } = report;
  const rows = (Object.keys(PART_LABELS) as PartName[]).map((name) => {
    const { value, weight, detail } = parts[name];
    return [PART_LABELS[name], figure(value), value === null ? "" : `weight ${weight}`, detail];
  });
  const verdict = flagged ? colors.red("Flagged") : "Not flagged";
  const how = audited ? "free checks and an audit" : "free checks only";
  const summary = [
    risk === null ? "Risk not computed." : `${verdict}: risk ${figure(risk)} (threshold ${threshold}, ${how}).`,
    reportId && `Stored as report ${reportId}.`,
  ];
  const blocks = [
    claims.map(showClaim).join("\n"),
    columns(rows),
    [...notes, summary.filter(Boolean).join(" ")].join("\n"),
  ];
  return blocks.filter(Boolean).join("\n\n");
}

function showClaim({ text, verdict, reason, source, hits }: ClaimResult): string {
  const where = source && [SOURCE_LABELS[source.kind], source.name, source.url].filter(Boolean).join(", ");
  const quote = source?.quote ? `: “${truncate(source.quote, LONGEST_QUOTE)}”` : ".";
  const details = [
    verdict !== "supported" && reason,
    ...hits.map((hit) => !reason.includes(hit.reason) && hit.reason),
    where && `${verdict === "unverified" ? "Nearest in" : "From"} ${where}${quote}`,
  ];
  const lines = details.flatMap((detail) => (detail ? colors.dim(hang("  ", oneLine(clean(detail)))) : []));
  return [hang(`${MARKS[verdict]} `, oneLine(text)), ...lines].join("\n");
}

/** A report on one line. */
export function showBriefly(id: string | number, { risk, flagged, output }: HallucinationReport): string {
  const verdict = flagged ? colors.red("flagged") : "       ";
  const text = truncate(oneLine(output), LONGEST_OUTPUT);
  return `${risk?.toFixed(2) ?? "   –"}  ${verdict}  ${oneLine(clean(String(id)))}: ${text}`;
}

export function showTrends(trends: Trend[]): string {
  const rows = trends.map(({ model, promptVersion, period, reports, flagged, risk, unverified, distance, rules }) => [
    model ?? "–",
    promptVersion ?? "–",
    period ?? "–",
    String(reports),
    flagged ? `${percent(flagged.rate)} (${percent(flagged.low)} to ${percent(flagged.high)})` : "not computed",
    ...[risk, unverified, distance, rules].map(figure),
  ]);
  const header = [
    "Model",
    "Prompt",
    "From",
    "Reports",
    "Flagged (95% interval)",
    "Risk",
    "Unverified",
    "Distance",
    "Rules",
  ];
  return columns([header, ...rows]);
}
