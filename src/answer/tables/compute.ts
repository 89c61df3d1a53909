import { KbError } from "../../errors.ts";
import type { Cell } from "../../readers/reading.ts";
import { headerOf } from "../../tables/describe/outline.ts";
import { runSql, type TableDeps } from "../../tables/run-sql.ts";
import type { StoredTable } from "../../tables/table.ts";
import type { Answered, Refused } from "../outcome.ts";
import { earlierQuestions, type Question } from "../question.ts";
import { asksToDescribe, describeTable, sourceOf } from "./describe.ts";
import { citeTable, type TableEvidence, toEvidence } from "./evidence.ts";
import { listed, literal, show } from "./plan/conditions.ts";
import type { Plan } from "./plan/plan.ts";
import { chainOf, isSameCost, type PlanContext, type Planned, planQuestions, type Unplanned } from "./plan/planner.ts";
import { withoutRivals } from "./plan/rivals.ts";
import { whereOf, wordingOf } from "./plan/sentence.ts";
import { asText, type Presentation, present } from "./present.ts";

export type Computation =
  | { kind: "computed"; outcome: Answered }
  /** The reply for when no document answers either: why it can't be computed, or an answer that is only tentative. */
  | {
      kind: "fallback";
      outcome: Refused | Answered;
      /** The values that it asks about, if it is surely about rows. A quote without them is no answer. */
      about?: string[];
    }
  | { kind: "not-tabular" };

interface Part extends Presentation {
  text: string;
  evidence: TableEvidence;
}

const SHOWN_COLUMNS = 10;
const SHOWN_UNKNOWN_WORDS = 3;

/** Answers a plain question from a table, with no language model. */
export async function computeAnswer(question: Question, tables: StoredTable[], deps: TableDeps): Promise<Computation> {
  try {
    const described = tables.filter((table) => asksToDescribe(question, table));
    return await (described.length > 0 ? describe(described, question, deps) : compute(tables, question, deps));
  } catch (error) {
    if (!(error instanceof KbError && (error.code === "timeout" || error.code === "sql"))) throw error;
    return refuse("not-answered", `I couldn't calculate that. ${error.message}`, tables);
  }
}

async function describe(tables: StoredTable[], question: Question, deps: TableDeps): Promise<Computation> {
  const parts: Part[] = [];
  for (const table of tables) {
    const evidence = toEvidence(await runSql(`select count(*) from ${table.name}`, question, deps));
    if (evidence) parts.push({ text: describeTable(table, `[${parts.length + 1}]`), evidence, notes: [] });
  }
  return { kind: "computed", outcome: answered(parts) };
}

async function compute(tables: StoredTable[], question: Question, deps: TableDeps): Promise<Computation> {
  const chain = chainOf([...earlierQuestions(question.history), question.text]);
  const plans: Planned[] = [];
  const fitting: StoredTable[] = [];
  let unmet: Computation = { kind: "not-tabular" };
  for (const table of tables) {
    const planning = await planQuestions(chain, { table, lookUp: lookUpIn(table, question, deps), today: new Date() });
    if (planning.kind === "planned" || planning.unknown.length === 0) fitting.push(table);
    if (planning.kind === "planned") plans.push(planning);
    else {
      const about = isAboutRows(question, planning) ? planning.values : [];
      if (about.length > 0 || (unmet.kind === "not-tabular" && (planning.namesTable || question.document)))
        unmet = { ...refuse("needs-model", needsModel(table, planning.unknown), [table]), about };
    }
  }
  const planned = withoutRivals(plans, fitting, chain.join("\n"));
  const lowest = Math.min(...planned.map(({ cost }) => cost));
  const [best, ...equal] = planned.filter(({ cost }) => isSameCost(cost, lowest));
  if (!best) return unmet;

  const parts = await run([best, ...equal], question, deps);
  const { table } = best.request;
  if (parts.length === 0)
    return refuse("not-answered", `${sourceOf(table)} has nothing on that${whereOf(best.plan)}.`, [table]);
  if (!best.plan.tentative || question.document) return { kind: "computed", outcome: answered(parts) };
  return { kind: "fallback", outcome: { ...answered(parts), confident: false } };
}

/** It is all in the table's words, or but for one and about what happened, which no rule tells. */
function isAboutRows({ text }: Question, { unknown, namesTable }: Unplanned): boolean {
  return (namesTable && unknown.length === 0) || (unknown.length <= 1 && /^how (much|many)\b.*\bdid\b/i.test(text));
}

function lookUpIn(table: StoredTable, question: Question, deps: TableDeps): PlanContext["lookUp"] {
  return async ({ name }, phrases) => {
    // Postgres may know no other capitals than ASCII's, so each phrase is also sought as it was typed.
    const typed = phrases.map(literal).join(", ");
    const lowered = phrases.map((phrase) => literal(phrase.toLowerCase())).join(", ");
    const sql = `select distinct ${name} from ${table.name} where ${name} in (${typed}) or lower(${name}) in (${lowered})`;
    return (await runSql(sql, question, deps)).rows.map(String);
  };
}

/** Where tables fit equally well, as one file for each year does, each gives its own answer under its own name. */
async function run(planned: Planned[], question: Question, deps: TableDeps): Promise<Part[]> {
  const parts: Part[] = [];
  for (const { plan, sql, request } of planned) {
    const evidence = toEvidence(await runSql(sql, question, deps));
    if (!evidence?.rows.some((row) => answering(row, plan).some((cell) => cell !== null))) continue;
    const { sentence, withTable } = wordingOf(plan, evidence.rows);
    const shown = withTable ? present(labelled(evidence, request.table), { always: true }) : { notes: [] };
    const source = planned.length > 1 ? `**${asText(sourceOf(request.table))}**: ` : "";
    parts.push({ ...shown, evidence, text: `${source}${asText(sentence)} [${parts.length + 1}]` });
  }
  return parts;
}

/** The cells of a row that hold the answer, as opposed to its label or its basis. */
function answering(row: Cell[], plan: Plan): Cell[] {
  if (plan.shape === "figure" || plan.shape === "share") return row.slice(0, 1);
  return (plan.shape === "breakdown" && plan.group) || (plan.shape === "cells" && plan.label) ? row.slice(1) : row;
}

/** The rows with the file's own headers, and with labels in place of codes. */
function labelled(evidence: TableEvidence, { columns }: StoredTable): TableEvidence {
  const own = evidence.columns.map((name) => columns.find((column) => column.name === name));
  return {
    ...evidence,
    columns: evidence.columns.map((name, c) => (own[c] ? headerOf(own[c]) : name)),
    rows: evidence.rows.map((row) =>
      row.map((cell, c) => (cell !== null && own[c]?.valueLabels ? show(cell, own[c]) : cell)),
    ),
  };
}

function answered(parts: Part[]): Answered {
  const single = parts.length === 1 ? parts[0] : undefined;
  return {
    kind: "answered",
    status: "quoted",
    text: parts.flatMap(({ text, table }) => (table ? [text, table] : text)).join("\n\n"),
    citations: parts.map(({ evidence }, i) => citeTable(i + 1, evidence)),
    notes: [...new Set(parts.flatMap(({ notes }) => notes))],
    confident: single !== undefined,
    ...(single?.chart && { chart: single.chart }),
  };
}

function needsModel(table: StoredTable, unknown: string[]): string {
  const words = listed(unknown.slice(0, SHOWN_UNKNOWN_WORDS).map((word) => `“${word}”`));
  const headers = table.columns.slice(0, SHOWN_COLUMNS).map(headerOf).join(", ");
  return [
    `That looks like a question about ${sourceOf(table)}, and it needs a language model.`,
    words && `I couldn't match ${words} to its columns or values.`,
    "Without one I can count, add up, average, find the highest or lowest, or look something up.",
    `Its columns are ${headers}${table.columns.length > SHOWN_COLUMNS ? " and more" : ""}.`,
  ].join(" ");
}

function refuse(
  reason: Refused["reason"],
  text: string,
  tables: StoredTable[],
): Extract<Computation, { kind: "fallback" }> {
  const nearest = [...new Set(tables.map(({ document }) => document))];
  return { kind: "fallback", outcome: { kind: "refused", reason, text: asText(text), notes: [], nearest } };
}
