import { hasAllValues, type StoredColumn, type StoredTable, type Value } from "../../../tables/table.ts";
import { interpret } from "./interpret.ts";
import { type Candidate, COST, isKeyword } from "./mention.ts";
import { FOLLOW_UP } from "./phrases.ts";
import type { Plan } from "./plan.ts";
import { findCandidates, type Reading, readingsOf } from "./readings.ts";
import { type Request, toRequest, within } from "./request.ts";
import { toSql } from "./to-sql.ts";
import { tokenize } from "./tokens.ts";

export interface Planned {
  kind: "planned";
  plan: Plan;
  sql: string;
  request: Request;
  /** Lower is a closer fit, also between tables. */
  cost: number;
}

export interface Unplanned {
  kind: "unplanned";
  /** The words that nothing accounts for. With none, the words are known but not what they ask. */
  unknown: string[];
  /** Whether the question names the table or one of its columns. */
  namesTable: boolean;
  /** The question's words for values in the table. */
  values: string[];
}

export interface PlanContext {
  table: StoredTable;
  /** Finds the values of a column that are among some phrases. */
  lookUp(column: StoredColumn, phrases: string[]): Promise<Value[]>;
  today: Date;
}

/** How much dearer than the likeliest reading another may be. Past that, it is a question bent to fit. */
const SLACK = 1.5;
const LONGEST_QUESTION = 40;
const MOST_UNKNOWN_WORDS = 4;
const LONGEST_LOOKED_UP = 5;
const MOST_LOOKED_UP_COLUMNS = 6;
const YES_OR_NO = /^(is|are|was|were|do|does|did|has|have|had)$/;

export const isSameCost = (a: number, b: number): boolean => Math.abs(a - b) < 0.01;

/** The last of `questions` and, if it is a follow-up, those that it builds on. */
export function chainOf(questions: string[]): string[] {
  return questions.slice(
    Math.max(
      0,
      questions.findLastIndex((question) => !FOLLOW_UP.test(question)),
    ),
  );
}

/** Turns a plain question and its follow-ups into one query, if every word is accounted for, and in only one way. */
export async function planQuestions(chain: string[], context: PlanContext): Promise<Planned | Unplanned> {
  const question = chain.at(-1) ?? "";
  const earlier = chain.length > 1 ? await planQuestions(chain.slice(0, -1), context) : undefined;
  return planQuestion(
    question.replace(FOLLOW_UP, ""),
    earlier?.kind === "planned" ? earlier.request : undefined,
    context,
  );
}

async function planQuestion(
  question: string,
  earlier: Request | undefined,
  context: PlanContext,
): Promise<Planned | Unplanned> {
  const { table, today } = context;
  const tokens = tokenize(question);
  if (tokens.length > LONGEST_QUESTION) return { kind: "unplanned", unknown: [], namesTable: false, values: [] };
  const unplanned = (candidates: Candidate[]): Unplanned => ({
    kind: "unplanned",
    unknown: tokens.filter((_, i) => !candidates.some(({ start, end }) => start <= i && i < end)).map(({ raw }) => raw),
    namesTable: candidates
      .flatMap(({ mentions }) => mentions)
      .some((one) => one.kind === "column" || isKeyword(one, "rows")),
    values: candidates
      .filter(({ mentions, cost }) => mentions[0]?.kind === "values" && cost < COST.doubtful)
      .flatMap(({ start, end }) => tokens.slice(start, end).map(({ text }) => text)),
  });

  const known = findCandidates(question, tokens, table, today);
  const { unknown, namesTable } = unplanned(known);
  const worthLooking = unknown.length > 0 && unknown.length <= MOST_UNKNOWN_WORDS && (namesTable || earlier);
  const found = worthLooking ? await lookUpValues(phrasesWith(unknown, question), context) : undefined;
  const candidates = found ? findCandidates(question, tokens, table, today, found) : known;
  const readings = YES_OR_NO.test(tokens[0]?.text ?? "") ? [] : readingsOf(tokens, candidates);
  return choose(readings, table, earlier) ?? unplanned(candidates);
}

function choose(readings: Reading[], table: StoredTable, earlier: Request | undefined): Planned | undefined {
  const [best, ...others] = readings
    .filter(({ cost }) => cost <= (readings[0]?.cost ?? 0) + SLACK)
    .flatMap(({ mentions, cost }): Planned[] => {
      const own = toRequest(mentions, table);
      const request = own && earlier && !own.asks && own.targets.length === 0 ? amend(earlier, own) : own;
      const plan = request && interpret(request);
      return request && plan ? [{ kind: "planned", plan, request, cost, sql: toSql(plan, table) }] : [];
    });
  return others.some(({ cost, sql }) => best && isSameCost(cost, best.cost) && sql !== best.sql) ? undefined : best;
}

/** "And in the South?" swaps a condition; "and by month?" swaps the grouping. */
function amend(earlier: Request, change: Request): Request | undefined {
  if (!within(change, "by", "per") || change.places || (change.conditions.length === 0 && !change.group))
    return undefined;
  const kept = earlier.conditions.filter(({ column }) => !change.conditions.some((other) => other.column === column));
  return { ...earlier, conditions: [...kept, ...change.conditions], group: change.group ?? earlier.group };
}

/** Only a column's commonest values are kept with the table, so a name or a code may yet be in its rows. */
async function lookUpValues(phrases: string[], { table, lookUp }: PlanContext): Promise<Map<StoredColumn, Value[]>> {
  const open = table.columns.filter((column) => column.type === "text" && !hasAllValues(column) && phrases.length > 0);
  const found = new Map<StoredColumn, Value[]>();
  for (const column of open.slice(0, MOST_LOOKED_UP_COLUMNS)) found.set(column, await lookUp(column, phrases));
  return found;
}

/** The runs of the question's words, as they were typed, that hold one of `words`. */
function phrasesWith(words: string[], question: string): string[] {
  const typed = question.split(/\s+/);
  const runs = typed.flatMap((_, start) =>
    Array.from({ length: LONGEST_LOOKED_UP }, (_, more) => typed.slice(start, start + more + 1).join(" ")),
  );
  const forms = runs.flatMap((run) => [run.replace(/[?!,]$/, ""), run.replace(/^["“'(]|(['’]s)?["”')]?[?!.,]?$/g, "")]);
  return [...new Set(forms)].filter((form) => words.some((word) => form.includes(word.replace(/['’]s$/, ""))));
}
