import { KbError } from "../errors.ts";
import { type LanguageModel, ModelError } from "../models/language/language-model.ts";
import type { Models } from "../models/models.ts";
import type { Notices } from "../runtime/notices.ts";
import { audit, type Verdict } from "./audit.ts";
import type { ListedSource } from "./claim.ts";
import { FAULT, type Finding, hasFault, SUPPORTED, supportOf } from "./finding.ts";
import { type CheckContext, freeChecks } from "./free-checks.ts";
import { type Grounds, groundsOf, nearest, type Source } from "./grounds.ts";
import { splitClaims, type TextClaim } from "./split-claims.ts";
import { statement } from "./statement.ts";

export interface TextToCheck {
  answer: string;
  sources: Source[];
  question?: string | undefined;
}

export interface ClaimReport {
  text: string;
  supported: boolean;
  /** From 0 to 1, higher is better supported. */
  score: number;
  reason: string;
  findings: Finding[];
}

export interface TextReport {
  supported: boolean;
  /** That of the weakest claim. */
  score: number;
  /** Whether a language model judged the claims too. */
  audited: boolean;
  claims: ClaimReport[];
}

interface CheckDeps {
  models: Pick<Models, "llm" | "embedder">;
  notices: Notices;
}

export interface GroundedClaim extends TextClaim {
  grounds: Grounds;
}

interface Examined extends GroundedClaim {
  findings: Finding[];
}

/** About 30 pages. */
const MOST_CLAIMS = 1_000;
const CLAIMS_AN_AUDIT = 12;
/** Sources longer than this are shown to the auditor only where they come near a claim. */
const WHOLE_CHARACTERS = 24_000;
const NEAR_SENTENCES = 6;

/** Checks any text against any sources, as an answer's claims are checked. With a language model it audits them too. */
export async function checkText({ answer, sources, question = "" }: TextToCheck, deps: CheckDeps): Promise<TextReport> {
  const context = { question, embedder: deps.models.embedder, notices: deps.notices };
  const stated = splitClaims(answer);
  if (stated.length > MOST_CLAIMS) {
    throw new KbError("too-large", `The text makes over ${MOST_CLAIMS} claims. Check it in parts.`);
  }
  return conclude(await examine(stated, sources, context), question, deps);
}

/** Like `checkText`, for claims that each have sources of their own. Their marks are ignored. */
export async function checkClaims(claims: GroundedClaim[], question: string, deps: CheckDeps): Promise<TextReport> {
  const context = { question, embedder: deps.models.embedder, notices: deps.notices };
  const examined: Examined[] = [];
  for (const claim of claims) {
    examined.push({ ...claim, findings: await freeChecks(claim.content, claim.grounds, context) });
  }
  return conclude(examined, question, deps);
}

async function conclude(examined: Examined[], question: string, deps: CheckDeps): Promise<TextReport> {
  const { llm } = deps.models;
  const verdicts = llm && (await auditAll(examined, { question, llm }, deps.notices));
  const claims = examined.map((claim, i) => report(claim, verdicts?.[i]));
  return {
    supported: claims.every(({ supported }) => supported),
    score: claims.reduce((least, { score }) => Math.min(least, score), 1),
    audited: Boolean(verdicts?.length),
    claims,
  };
}

/** A claim with `[n]` marks is held to those sources, and any other to all of them. */
async function examine(claims: TextClaim[], sources: Source[], context: CheckContext): Promise<Examined[]> {
  const read = new Map<string, Grounds>();
  const examined: Examined[] = [];
  for (const claim of claims) {
    // A mark that was copied from a source is that source's own footnote.
    const marks = claim.marks.filter((n) => sources[n - 1] || !sources.some(({ text }) => text.includes(`[${n}]`)));
    const cited = marks.flatMap((n) => sources[n - 1] ?? []);
    const grounds = read.get(String(marks)) ?? groundsOf(cited.length > 0 ? cited : sources);
    read.set(String(marks), grounds);
    const stray = marks
      .filter((n) => !sources[n - 1])
      .map((n): Finding => ({ check: "source", risk: FAULT, reason: `There is no source ${n}.` }));
    examined.push({ ...claim, grounds, findings: [...stray, ...(await freeChecks(claim.content, grounds, context))] });
  }
  return examined;
}

async function auditAll(
  claims: Examined[],
  context: { question: string; llm: LanguageModel },
  notices: Notices,
): Promise<Verdict[] | undefined> {
  const verdicts: Verdict[] = [];
  try {
    for (let i = 0; i < claims.length; i += CLAIMS_AN_AUDIT) {
      const batch = claims.slice(i, i + CLAIMS_AN_AUDIT).map((claim) => ({ ...claim, excerpt: excerptFor(claim) }));
      const excerpts = [...new Set(batch.map(({ excerpt }) => excerpt))];
      const sources = excerpts.map((text): ListedSource => ({ kind: "passage", text }));
      const cited = batch.map((claim) => ({ ...claim, cited: [{ source: excerpts.indexOf(claim.excerpt) + 1 }] }));
      verdicts.push(...(await audit(cited, sources, context)));
    }
    return verdicts;
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    notices.once("llm", `${error.message} The text is checked without an audit.`);
    return undefined;
  }
}

function excerptFor({ content, grounds }: Examined): string {
  if (grounds.text.length <= WHOLE_CHARACTERS) return grounds.text.trim();
  const near = new Set(nearest(statement(content, grounds.language), grounds).slice(0, NEAR_SENTENCES));
  return grounds.sentences
    .map(({ text }, i, all) => (all.slice(Math.max(0, i - 2), i + 3).some((other) => near.has(other)) ? text : "…"))
    .filter((text, i, all) => text !== all[i - 1])
    .join("\n")
    .slice(0, WHOLE_CHARACTERS);
}

function report({ text, findings: free }: Examined, verdict: Verdict | undefined): ClaimReport {
  const failedAudit = verdict?.supported === false;
  const findings: Finding[] = failedAudit ? [{ check: "audit", risk: FAULT, reason: verdict.reason }, ...free] : free;
  // The audit settles doubts, but not faults.
  const settled = verdict?.supported && !hasFault(findings);
  const score = settled ? SUPPORTED + (1 - SUPPORTED) * supportOf(findings) : supportOf(findings);
  const supported = score >= SUPPORTED;
  const against = findings.toSorted((a, b) => b.risk - a.risk).map(({ reason }) => reason);
  const reason = supported
    ? (verdict?.reason ?? "Its details and its wording agree with the source.")
    : against.join(" ");
  return { text, supported, score: Math.floor(score * 1000) / 1000, reason, findings };
}
