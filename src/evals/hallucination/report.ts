// The report is printed and stored as it is, so what is absent or not computed is null.

/** In the order in which they are consulted. */
export const SOURCE_LABELS = {
  reference: "the reference text",
  approved: "approved answers",
  knowledge: "the knowledge base",
  factCheck: "Google Fact Check",
  wikipedia: "Wikipedia",
};
export type SourceKind = keyof typeof SOURCE_LABELS;

export const PART_LABELS = { unverified: "Unverified share", distance: "Semantic distance", rules: "Rule score" };
export type PartName = keyof typeof PART_LABELS;

export interface Part {
  /** From 0 to 1, lower is better. */
  value: number | null;
  /** As it is set. A part that is not computed leaves its weight to the others. */
  weight: number;
  /** What it was worked out from, or why it was not. */
  detail: string;
}

export interface RuleHit {
  rule: "overconfidence" | "number" | "date" | "name" | "contradiction";
  /** From 0 to 1. */
  weight: number;
  reason: string;
}

export interface ClaimResult {
  text: string;
  verdict: "supported" | "contradicted" | "unverified";
  reason: string;
  /** What decided it, or what came closest. `quote` is the nearest sentence. */
  source: { kind: SourceKind; name: string | null; url: string | null; quote: string | null } | null;
  hits: RuleHit[];
}

export interface HallucinationReport {
  prompt: string;
  output: string;
  reference: string | null;
  model: string | null;
  promptVersion: string | null;
  /** The weighted mean of the parts that were computed. Null for an output that claims nothing. */
  risk: number | null;
  flagged: boolean | null;
  threshold: number;
  parts: Record<PartName, Part>;
  claims: ClaimResult[];
  /** Whether a language model judged claims too. */
  audited: boolean;
  /** What kept the check from being whole, such as a service that failed. */
  notes: string[];
}

export interface StoredReport extends HallucinationReport {
  reportId: number;
  checkedAt: Date;
}
