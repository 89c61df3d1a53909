import { type ClaimReport, checkClaims, type GroundedClaim } from "../../verify/check-text.ts";
import { FAULT, type Finding } from "../../verify/finding.ts";
import type { TextClaim } from "../../verify/split-claims.ts";
import { closestSentences, echoes, partAbout, type Read, reader } from "./closest.ts";
import { isCredible, refutationOf } from "./ratings.ts";
import type { ClaimResult, SourceKind } from "./report.ts";
import type { Evidence, EvidenceSource, HallucinationDeps } from "./sources.ts";

/** What one source made of a claim. */
export interface Attempt extends Pick<ClaimResult, "verdict" | "reason" | "source"> {
  /** From 0 to 1, higher is better supported. */
  score: number;
  findings: Finding[];
  /** The source's sentences that are most like the claim. */
  near: string[];
}

export interface TracedClaim extends TextClaim {
  /** One for each source that had something to say of it. Only the last can be other than `unverified`. */
  attempts: Attempt[];
}

interface Case extends TracedClaim, GroundedClaim {
  evidence: Evidence[];
}

const isOpen = ({ attempts }: TracedClaim): boolean => attempts.every(({ verdict }) => verdict === "unverified");

/** Takes each claim from one source to the next, until one bears it out or contradicts it. */
export async function traceClaims(
  stated: TextClaim[],
  sources: EvidenceSource[],
  question: string,
  deps: HallucinationDeps,
): Promise<{ claims: TracedClaim[]; audited: boolean }> {
  const claims = stated.map((claim): TracedClaim => ({ ...claim, attempts: [] }));
  const read = reader();
  let audited = false;
  for (const { kind, find } of sources) {
    const cases: Case[] = [];
    for (const claim of claims.filter(isOpen)) {
      const found = await find(claim.content);
      const refutation = await refutationOf(claim.content, found, deps);
      const evidence = found
        .filter(isCredible)
        .flatMap((item) => (kind === "reference" ? item : (partAbout(claim.content, question, item, read) ?? [])));
      if (refutation) claim.attempts.push(refuted(kind, refutation));
      else if (evidence.length > 0) cases.push({ ...claim, evidence, grounds: read(evidence) });
    }
    const report = await checkClaims(cases, question, deps);
    audited ||= report.audited;
    for (const [i, each] of cases.entries()) {
      each.attempts.push({
        ...judged(each, report.claims[i] as ClaimReport, report.audited),
        ...sourced(each, kind, read),
      });
    }
  }
  return { claims, audited };
}

/** The attempt that decided a claim, or else the one that came closest. */
export function deciding({ attempts }: TracedClaim): Attempt | undefined {
  return attempts.find(({ verdict }) => verdict !== "unverified") ?? attempts.toSorted((a, b) => b.score - a.score)[0];
}

function judged({ content, grounds }: Case, report: ClaimReport, audited: boolean): Omit<Attempt, "source" | "near"> {
  const { supported, score, reason, findings } = report;
  if (supported && (audited || echoes(content, grounds))) return { verdict: "supported", reason, score, findings };
  if (supported) return { verdict: "unverified", reason: "The source doesn't say all of it.", score: 0, findings };
  const contradicted = findings.some(({ contradiction, risk }) => contradiction && risk >= FAULT);
  return { verdict: contradicted ? "contradicted" : "unverified", reason, score, findings };
}

function sourced({ content, evidence }: Case, kind: SourceKind, read: Read): Pick<Attempt, "source" | "near"> {
  const sentences = closestSentences(content, evidence, read);
  const [best] = sentences;
  return {
    source: { kind, name: best?.from.name ?? null, url: best?.from.url ?? null, quote: best?.text ?? null },
    near: sentences.map(({ text }) => text),
  };
}

function refuted(kind: SourceKind, { name, url, text, rating }: Evidence): Attempt {
  return {
    verdict: "contradicted",
    reason: `${name} rates it “${rating}”.`,
    source: { kind, name: name ?? null, url: url ?? null, quote: text },
    score: 0,
    findings: [],
    // The text is the claim's own, so its nearness says nothing.
    near: [],
  };
}
