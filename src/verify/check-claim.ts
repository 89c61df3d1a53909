import { oneLine } from "../text/clean.ts";
import { plantedIn } from "./checks/planted.ts";
import type { Claim, ListedSource } from "./claim.ts";
import { findQuote, type Span } from "./find-quote.ts";
import { DOUBT, FAULT, type Finding } from "./finding.ts";
import { type CheckContext, freeChecks } from "./free-checks.ts";
import { groundsOf } from "./grounds.ts";
import { codeLinesIn, marksIn, withoutMarks } from "./marks.ts";

export interface CheckedClaim extends Claim {
  /** The real sources that it cites, and where its quotes stand in them. */
  cited: { source: number; spans: Span[] }[];
  findings: Finding[];
}

/** The numbers in a query that say nothing about the data: the places of columns, and decimals to round to. */
const SQL_MECHANICS = /\b(?:group|order) by (?:\d+(?: desc| asc)?(?:, ?)?)+|, ?\d\)(?= as\b)/gi;

const fault = (check: Finding["check"], reason: string): Finding => ({ check, reason, risk: FAULT });

/** The free checks on a claim that a model drafted: its sources and quotes first, then what it says. */
export async function checkClaim(claim: Claim, sources: ListedSource[], context: CheckContext): Promise<CheckedClaim> {
  const text = withoutMarks(claim.text).trim();
  const real = claim.support.flatMap(({ source: n, quote }) => {
    const source = sources[n - 1];
    return source ? { n, source, spans: source.kind === "rows" ? [] : findQuote(quote, source.text) } : [];
  });
  const used = [...new Set(real.map(({ source }) => source))];
  const named = new Set([...claim.support.map(({ source }) => source), ...marksIn(claim.text)]);

  const findings = [
    ...(claim.support.length === 0 ? [fault("source", "It cites no source.")] : []),
    ...[...named].filter((n) => !sources[n - 1]).map((n) => fault("source", `There is no source ${n}.`)),
    ...(new Set(used.map(({ kind }) => kind === "web")).size > 1
      ? [fault("source", "It mixes the web with the team's own sources.")]
      : []),
    ...real.flatMap(({ n, source, spans }) => checkQuote(n, source, spans)),
    ...(used.length > 0 ? await checkContent(text, used, context) : []),
  ];
  return { ...claim, text, cited: real.map(({ n, spans }) => ({ source: n, spans })), findings };
}

function checkQuote(n: number, source: ListedSource, spans: Span[]): Finding[] {
  if (source.kind === "rows") return [];
  if (spans.length === 0) return [fault("quote", `Its quote is not in source ${n}.`)];
  const planted = plantedIn(source.text).some(({ start, end }) => spans.some((at) => at.start < end && at.end > start));
  return planted ? [fault("planted", `It rests on an instruction to a model that stands in source ${n}.`)] : [];
}

async function checkContent(text: string, used: ListedSource[], context: CheckContext): Promise<Finding[]> {
  if (used.every(({ kind }) => kind !== "rows"))
    return [...(await freeChecks(text, groundsOf(used), context)), ...checkCode(text, used)];

  const grounds = groundsOf(used.map((source) => ({ ...source, title: source.title?.replace(SQL_MECHANICS, " ") })));
  // Rows have no wording to agree with: a sentence about them is rightly in the question's words.
  return (await freeChecks(text, grounds, { ...context, embedder: undefined }))
    .filter(({ check }) => check !== "overlap")
    .map((finding) => (finding.check === "negation" ? { ...finding, risk: DOUBT } : finding));
}

/** People paste commands unread, so each line of code must be the source's to the character. */
function checkCode(text: string, used: ListedSource[]): Finding[] {
  const known = oneLine(used.map(({ title = "", text }) => `${title} ${text}`).join(" "));
  return codeLinesIn(text)
    .filter((line) => !known.includes(line))
    .map((line) => fault("quote", `The source doesn't have this code: ${line}`));
}
