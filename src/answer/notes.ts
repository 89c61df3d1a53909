// Notes are not audited, so a model's words get into one only if they are the asker's or a source's as well.
import { oneLine, truncate } from "../text/clean.ts";
import { words } from "../text/words.ts";
import type { JudgedClaim } from "../verify/verify.ts";
import type { Question } from "./question.ts";
import { nameOf, type Source } from "./sources.ts";
import type { Wording } from "./wording.ts";

const LONGEST_TOPIC = 60;
const LONGEST_PART = 160;
const MOST_NAMED = 3;

export function missingParts(missing: string[], { text }: Question, say: Wording): string | undefined {
  if (missing.length === 0) return undefined;
  const parts = missing.filter((part) => usesOnlyWordsOf(text, part)).map((part) => truncate(part, LONGEST_PART));
  return parts.length > 0 ? say.missing(quoted(parts)) : say.partlyAnswered;
}

/** Names what the dropped claims were about, and never repeats them: they may be wrong. */
export function leftOut(
  dropped: JudgedClaim[],
  { text }: Question,
  sources: Source[],
  say: Wording,
): string | undefined {
  if (dropped.length === 0) return undefined;
  const known = [text, ...sources.map((source) => `${source.title} ${source.text}`)].join(" ");
  const topics = dropped
    .filter(({ findings }) => findings.every(({ check }) => check !== "planted"))
    .map(({ topic }) => topic)
    .filter(
      (topic) => topic.length <= LONGEST_TOPIC && /^[\p{L}\p{M} '’-]+$/u.test(topic) && usesOnlyWordsOf(known, topic),
    );
  return topics.length > 0 ? say.leftOutAbout(quoted(topics)) : say.leftOut;
}

/** Names the team's sources that disagree, newest first, even if the claim for one of them didn't survive. */
export function disagreement(
  numbers: number[],
  posted: JudgedClaim[],
  sources: Source[],
  say: Wording,
): string | undefined {
  if (!posted.some(({ cited }) => cited.some(({ source }) => numbers.includes(source)))) return undefined;
  const sides = [...new Set(numbers)].flatMap((n) => sources[n - 1] ?? []).filter(({ kind }) => kind !== "web");
  if (sides.length < 2) return undefined;
  const dated = sides
    .toSorted((a, b) => (b.date ?? "").localeCompare(a.date ?? ""))
    .map((source) => (source.date ? `${nameOf(source)} (${source.date})` : nameOf(source)));
  return say.disagree([...new Set(dated)].join(", "));
}

function usesOnlyWordsOf(known: string, text: string): boolean {
  const [allowed, used] = [new Set(words(known.toLowerCase())), words(text.toLowerCase())];
  return used.length > 0 && used.every((word) => allowed.has(word));
}

function quoted(parts: string[]): string {
  return [...new Set(parts.map(oneLine))]
    .slice(0, MOST_NAMED)
    .map((part) => `“${part}”`)
    .join(", ");
}
