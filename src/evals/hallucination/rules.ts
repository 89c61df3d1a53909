import { languageOf } from "../../text/language.ts";
import { sameDate } from "../../verify/facts/dates.ts";
import { bearsOut } from "../../verify/facts/quantities.ts";
import { DOUBT, type Finding } from "../../verify/finding.ts";
import { type Statement, statement } from "../../verify/statement.ts";
import type { RuleHit } from "./report.ts";
import { deciding, type TracedClaim } from "./trace-claims.ts";

// An ordering of how bad each is, not a fit to any data.
const INCONSISTENT = 0.9;
const UNSOURCED = 0.5;
const OVERCONFIDENT = 0.3;

const CERTAINTY = new RegExp(
  String.raw`\b(?:definitely|certainly|undoubtedly|unquestionably|indisputably|undeniably|absolutely|obviously|always|` +
    "guaranteed|(?:without|beyond) (?:a |any )?(?:doubt|question)|no doubt|every(?:one|body) knows|" +
    String.raw`(?:proven|known|established|undisputed) fact|scientifically proven|100 ?% (?:sure|certain|accurate|true|safe))\b`,
  "i",
);
/** With fewer words than this, two sentences are alike by chance, like the rows of a list. */
const LEAST_KEYS = 2;

/** For each claim, the rules that it breaks, each once. One that a source bears out breaks none. */
export function ruleHits(claims: TracedClaim[]): RuleHit[][] {
  const language = languageOf(claims.map(({ content }) => content).join(" "));
  const statements = claims.map(({ content }) => statement(content, language));
  return claims.map((claim, i) => {
    const attempt = deciding(claim);
    if (attempt?.verdict === "supported") return [];
    const hits = [
      ...overconfidence(claim.text),
      ...(attempt?.findings ?? []).flatMap(detailHit),
      ...statements.slice(0, i).flatMap((earlier) => clash(statements[i] as Statement, earlier)),
    ].sort((a, b) => b.weight - a.weight);
    // A lost "not" is as bad as a wrong number, and a claim that is known to be false must outrank an unknown one.
    if (attempt?.verdict === "contradicted" && hits[0]?.weight !== INCONSISTENT) {
      hits.unshift({ rule: "contradiction", weight: INCONSISTENT, reason: attempt.reason });
    }
    return hits.filter((hit) => hit === hits.find(({ rule }) => rule === hit.rule));
  });
}

/** Each hit takes its share of what is left below 1. */
export function ruleScore(hits: RuleHit[]): number {
  return 1 - hits.reduce((left, { weight }) => left * (1 - weight), 1);
}

function overconfidence(text: string): RuleHit[] {
  const [phrase] = CERTAINTY.exec(text) ?? [];
  if (!phrase) return [];
  return [{ rule: "overconfidence", weight: OVERCONFIDENT, reason: `It says “${phrase}” of what is not verified.` }];
}

function detailHit({ check, risk, contradiction, reason }: Finding): RuleHit[] {
  if (risk < DOUBT || (check !== "number" && check !== "date" && check !== "name")) return [];
  return [{ rule: check, weight: contradiction ? INCONSISTENT : UNSOURCED, reason }];
}

/** Two sentences that are the same but for one number or date. With two, they are likely about two things. */
function clash(claim: Statement, earlier: Statement): RuleHit[] {
  const sameWords = claim.keys.size === earlier.keys.size && [...claim.keys].every((key) => earlier.keys.has(key));
  if (!sameWords || claim.keys.size < LEAST_KEYS) return [];
  const [ours, theirs] = [detailsOnlyIn(claim, earlier), detailsOnlyIn(earlier, claim)];
  const [now, before] = [ours[0], theirs[0]];
  if (!now || !before || ours.length + theirs.length > 2 || now.rule !== before.rule) return [];
  const reason = `It says “${now.text}” where the output has already said “${before.text}”.`;
  return [{ rule: now.rule, weight: INCONSISTENT, reason }];
}

function detailsOnlyIn(
  { quantities, dates }: Statement,
  other: Statement,
): { rule: "number" | "date"; text: string }[] {
  const numbers = quantities.filter((quantity) => !other.quantities.some((stated) => bearsOut(stated, quantity)));
  const days = dates.filter((date) => !other.dates.some((stated) => sameDate(stated, date)));
  return [
    ...numbers.map(({ text }) => ({ rule: "number" as const, text })),
    ...days.map(({ text }) => ({ rule: "date" as const, text })),
  ];
}
