import type { Audience } from "../../access/audience.ts";
import { MAX_QUESTION_CHARACTERS } from "../../answer/question.ts";
import { KbError } from "../../errors.ts";
import { plural } from "../../text/clean.ts";
import { splitClaims, type TextClaim } from "../../verify/split-claims.ts";
import { ratio, sum } from "../statistics/descriptive.ts";
import { isBare } from "./closest.ts";
import { semanticDistance } from "./distance.ts";
import type { ClaimResult, HallucinationReport, Part, PartName, RuleHit } from "./report.ts";
import type { HallucinationRequest } from "./request.ts";
import { ruleHits, ruleScore } from "./rules.ts";
import { type HallucinationDeps, sourcesFor } from "./sources.ts";
import { deciding, type TracedClaim, traceClaims } from "./trace-claims.ts";

type Measures = Record<PartName, Omit<Part, "weight">>;

/** Each is a search of the knowledge base. */
const MOST_CLAIMS = 200;
/** So that a risk of 0.49999999999999994 is flagged from 0.5, as it is shown. */
const DECIMALS = 6;

const NO_CLAIM = { value: null, detail: "The output claims nothing." };

/** How likely an output is to be made up, and why. It reads only what `audience` may see, and stores nothing. */
export async function checkHallucination(
  request: HallucinationRequest,
  audience: Audience,
  deps: HallucinationDeps,
): Promise<HallucinationReport> {
  const stated = claimsOf(request.output);
  if (stated.length > MOST_CLAIMS) {
    throw new KbError("too-large", `The output makes over ${MOST_CLAIMS} claims. Check it in parts.`);
  }
  // People put what they ask last.
  const question = request.prompt.slice(-MAX_QUESTION_CHARACTERS);
  const notes = new Set<string>();
  const sources = sourcesFor({ question, reference: request.reference, audience, notes }, deps);
  const traced = await traceClaims(stated, sources, question, deps);
  const hits = ruleHits(traced.claims);
  const claims = traced.claims.map((claim, i) => resultOf(claim, hits[i] ?? []));
  if (claims.length > 0 && claims.every(({ source }) => !source)) {
    notes.add("No source speaks of these claims. Unverified is not the same as false: give a reference text.");
  }

  const measures = measure(claims, await semanticDistance(traced.claims, deps.models.embedder));
  const { weights, threshold } = deps.config.hallucination;
  const weighed = (name: PartName): Part => ({
    ...measures[name],
    value: rounded(measures[name].value),
    weight: weights[name],
  });
  const parts = { unverified: weighed("unverified"), distance: weighed("distance"), rules: weighed("rules") };
  const risk = riskOf(Object.values(parts));
  const flagged = risk === null ? null : risk >= threshold;
  return { ...request, risk, flagged, threshold, parts, claims, audited: traced.audited, notes: [...notes] };
}

/** A bare "Yes" stands or falls with the sentences that explain it, if there are any. */
function claimsOf(output: string): TextClaim[] {
  const all = splitClaims(output);
  const full = all.filter(({ content }) => !isBare(content));
  return full.length > 0 ? full : all;
}

function resultOf(claim: TracedClaim, hits: RuleHit[]): ClaimResult {
  const { verdict = "unverified", reason = "No source speaks of it.", source = null } = deciding(claim) ?? {};
  return { text: claim.text, verdict, reason, source, hits };
}

function measure(claims: ClaimResult[], distance: Measures["distance"]): Measures {
  if (claims.length === 0) return { unverified: NO_CLAIM, distance: NO_CLAIM, rules: NO_CLAIM };
  const unverified = claims.filter(({ verdict }) => verdict !== "supported").length;
  const hits = claims.flatMap((claim) => claim.hits);
  const broken = [...new Set(hits.map(({ rule }) => rule))].join(", ");
  return {
    unverified: { value: unverified / claims.length, detail: `${unverified} of ${plural(claims.length, "claim")}.` },
    distance,
    rules: {
      value: ruleScore(hits),
      detail: broken ? `${plural(hits.length, "hit")}: ${broken}.` : "No rule is broken.",
    },
  };
}

function riskOf(parts: Part[]): number | null {
  const computed = parts.flatMap(({ value, weight }) => (value === null ? [] : { value, weight }));
  const risk = ratio(
    sum(computed.map(({ value, weight }) => value * weight)),
    sum(computed.map(({ weight }) => weight)),
  );
  return rounded(risk ?? null);
}

function rounded(value: number | null): number | null {
  return value === null ? null : Number(value.toFixed(DECIMALS));
}
