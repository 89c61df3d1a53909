import { hasAllValues, type StoredColumn, type Value } from "../../../tables/table.ts";
import { FUNCTION_WORDS } from "../../../text/function-words.ts";
import { type Candidate, COST } from "./mention.ts";
import { KEYWORDS } from "./phrases.ts";
import { wordsOf } from "./roles.ts";
import { phraseOf, type Token, tokenize } from "./tokens.ts";

/** A longer value is a remark, in which any word might happen to stand. */
const LONGEST_VALUE_KNOWN_BY_A_PART = 8;
const MOST_VALUES_OF_A_PART = 30;
const NEGATION = /^(not|non|no|never|neither|nor|ex|former|without)$/;
/** In small letters, these are seldom a name such as Will, IT or US. */
const SMALL_WORDS = new Set(`${FUNCTION_WORDS.english} may must`.split(/\s+/));
const BEFORE_A_NAME = /^(the|in|from|said|answered|chose)$/;

interface Match {
  start: number;
  end: number;
  value: Value;
  written: string;
  whole: boolean;
  /** Whether the question has its very words, and not only other forms of them. */
  exact: boolean;
  /** Whether the value goes on to name something else. */
  qualifies: boolean;
}

/** Where the question names values of a column, or the labels of its codes: whole, or by a part such as a surname. */
export function findValues(
  question: string,
  tokens: Token[],
  column: StoredColumn,
  lookedUp: Value[] = [],
): Candidate[] {
  const labelled = Object.entries(column.valueLabels ?? {}).map(([code, label]): [Value, string] => [
    column.type === "text" ? code : Number(code),
    label,
  ]);
  const plain =
    column.type === "text" ? [...column.values, ...lookedUp].map((value): [Value, string] => [value, `${value}`]) : [];
  const spans = new Map<string, Match[]>();
  for (const [value, written] of [...plain, ...labelled.filter(([code]) => !Number.isNaN(code))]) {
    for (const match of matchesOf(tokens, value, written)) {
      const key = `${match.start} ${match.end}`;
      spans.set(key, [...(spans.get(key) ?? []), match]);
    }
  }
  return [...spans.values()].flatMap((matches) => candidateOf(matches, question, tokens, column) ?? []);
}

function matchesOf(tokens: Token[], value: Value, written: string): Match[] {
  const own = tokenize(written);
  const matches: Match[] = [];
  const byPart = own.length <= LONGEST_VALUE_KNOWN_BY_A_PART && !own.some(({ text }) => NEGATION.test(text));
  for (let from = 0; from < (byPart ? own.length : 1); from++) {
    for (let start = 0; start < tokens.length; start++) {
      for (
        let length = 1;
        own[from + length - 1] && own[from + length - 1]?.base === tokens[start + length - 1]?.base;
        length++
      ) {
        const whole = length === own.length;
        const exact = phraseOf(own.slice(from, from + length)) === phraseOf(tokens.slice(start, start + length));
        const [last, next] = [own[from + length - 1]?.raw, own[from + length]?.raw ?? ""];
        const qualifies = /^\p{L}{4}/u.test(next) && written.includes(`${last} ${next}`);
        if (whole || (byPart && (exact || length === 1)))
          matches.push({ start, end: start + length, value, written, whole, exact, qualifies });
      }
    }
  }
  return matches;
}

function candidateOf(matches: Match[], question: string, tokens: Token[], column: StoredColumn): Candidate | undefined {
  const { start, end } = matches[0] as Match;
  const run = tokens.slice(start, end);
  const candidate = (chosen: Match[], cost: number, part?: string): Candidate => {
    const values = [...new Set(chosen.map(({ value }) => value))];
    return {
      start,
      end,
      cost,
      mentions: [{ kind: "values", column, values, part: values.length > 1 ? part : undefined }],
    };
  };
  const wholes = asTyped(
    matches.filter(({ whole }) => whole),
    question,
  );
  // A part must be looked for in every value, or some of its rows would be missed.
  const complete = hasAllValues(column) || column.valueLabels;
  const said = run.map(({ raw }) => raw).join(" ");
  // "Engineers" are also the senior ones, but "laptops" are no laptop stands.
  if (complete && wholes.length > 0 && !wholes[0]?.exact && said.endsWith("s"))
    return candidate(
      matches.filter(({ qualifies }) => !qualifies),
      COST.inflected,
    );
  if (wholes.length > 0) {
    // "IT", "No" and "Grade A" are values; "it", "no" and "a" are most likely just words.
    const ordinary = run.every(({ text }) => KEYWORDS.has(text));
    const marked =
      start > 0 && (/\p{Lu}/u.test(run[0]?.raw ?? "") || wordsOf(column).endsWith(tokens[start - 1]?.text ?? "-"));
    // The `IN` of a column of countries is no way out for a question whose "in 2025" fits nothing.
    const isNamed = BEFORE_A_NAME.test(tokens[start - 1]?.text ?? "") || wordsOf(column) === tokens[end]?.text;
    if (SMALL_WORDS.has(said) && !marked && !isNamed) return undefined;
    if (ordinary && !marked) return candidate(wholes, COST.doubtful);
    if (run.length === 1 && run[0]?.number !== undefined) return candidate(wholes, COST.inflected);
    return candidate(wholes, wholes[0]?.exact ? COST.exact : COST.inflected);
  }
  const edges = [run[0], run.at(-1)].every((token) => token && !KEYWORDS.has(token.text));
  const telling = run.some(
    ({ raw }) => /\p{L}{3}|^\p{Lu}\p{Ll}$|^(1[5-9]|20)\d\d$/u.test(raw) && !SMALL_WORDS.has(raw),
  );
  if (!complete || !edges || !telling || matches.length > MOST_VALUES_OF_A_PART) return undefined;
  return candidate(matches, COST.part, said);
}

/** `A+`, `A-` and `A` are the same to the tokenizer. */
function asTyped(matches: Match[], question: string): Match[] {
  const typed = matches.filter(({ written }) => question.toLowerCase().includes(written.toLowerCase()));
  const longest = Math.max(...typed.map(({ written }) => written.length));
  if (typed.length > 0) return typed.filter(({ written }) => written.length === longest);
  return matches.some(({ exact }) => exact) ? matches.filter(({ exact }) => exact) : matches;
}
