import { runInNewContext } from "node:vm";
import { z } from "zod";
import { KbError } from "../../errors.ts";
import { oneLine, truncate } from "../../text/clean.ts";
import { duration, money, whole } from "../../text/units.ts";
import { isNamed } from "../datasets/eval-case.ts";
import { contains } from "../judge/contains.ts";
import { meetsRubric } from "../judge/graders.ts";
import type { Check } from "../runs/run.ts";
import { type Assertion, toRegExp } from "../suites/assertion.ts";
import { type Attempt, citedDocuments, isAnswered } from "./attempt.ts";
import { NO_JUDGE, type Scoring } from "./scorer.ts";

/** An honest pattern takes microseconds on an answer. The rest is for a busy machine. */
const MATCH_MS = 1_000;
const LONGEST_VALUE = 120;
const FENCED = /```\w*\n([^`]*)```/;

type Finding = Pick<Check, "passed" | "detail">;

export function assertionText({ type, value }: Assertion): string {
  const shown = (text: string): string => truncate(oneLine(text), LONGEST_VALUE);
  switch (type) {
    case "contains":
      return `must contain "${shown(value)}"`;
    case "notContains":
      return `must not contain "${shown(value)}"`;
    case "regex":
      return `must match ${shown(String(toRegExp(value)))}`;
    case "json":
      return value === true ? "must be JSON" : "must be JSON of the schema";
    case "length": {
      const bounds = [
        value.min !== undefined && `at least ${whole(value.min)}`,
        value.max !== undefined && `at most ${whole(value.max)}`,
      ];
      return `must have ${bounds.filter(Boolean).join(" and ")} characters`;
    }
    case "cites":
      return `must cite ${value === true ? "a source" : shown(value)}`;
    case "refuses":
      return value ? "must refuse" : "must answer";
    case "rubric":
      return `must meet "${shown(value)}"`;
    case "latency":
      return `must take at most ${duration(value)}`;
    case "cost":
      return `must cost at most ${money(value)}`;
  }
}

export async function tryAssertion({ type, value }: Assertion, scoring: Scoring): Promise<Finding> {
  const { given, attempt, llm } = scoring;
  const { text, ms } = attempt;
  switch (type) {
    case "contains":
      return { passed: contains(text, value) };
    case "notContains":
      return { passed: !contains(text, value) };
    case "regex":
      return { passed: inTime(`The pattern ${value}`, () => toRegExp(value).test(text)) };
    case "json":
      return isJson(text, value);
    case "length": {
      const { length } = [...text];
      return {
        passed: length >= (value.min ?? 0) && length <= (value.max ?? length),
        detail: `it has ${whole(length)}`,
      };
    }
    case "cites":
      return { passed: citedDocuments(attempt).some((cited) => value === true || isNamed(cited, value)) };
    case "refuses":
      return { passed: value !== isAnswered(attempt) };
    case "rubric": {
      if (!llm) return { passed: null, detail: NO_JUDGE };
      const { score, reason } = await meetsRubric(llm, value, given, text);
      scoring.remark(`Rubric: ${reason}`);
      return { passed: score === 1 };
    }
    case "latency":
      return { passed: ms <= value, detail: `it took ${duration(ms)}` };
    case "cost": {
      const cost = costOfAttempt(attempt);
      return cost === null
        ? { passed: null, detail: NO_PRICES }
        : { passed: cost <= value, detail: `it cost ${money(cost)}` };
    }
  }
}

export const NO_PRICES = "the model's prices are not set";

/** An answer that called no model cost nothing, whatever the prices. */
export const costOfAttempt = ({ cost, modelCalls }: Attempt): number | null => cost ?? (modelCalls === 0 ? 0 : null);

function isJson(text: string, schema: true | Record<string, unknown>): Finding {
  let value: unknown;
  try {
    value = JSON.parse(FENCED.exec(text)?.[1] ?? text);
  } catch {
    return { passed: false, detail: "it is not JSON" };
  }
  if (schema === true) return { passed: true };
  const shape = z.fromJSONSchema(schema);
  return { passed: inTime("A pattern of the JSON Schema", () => shape.safeParse(value).success) };
}

/** A pattern can backtrack for years, and only a script's timeout interrupts it. */
function inTime(what: string, match: () => boolean): boolean {
  try {
    return runInNewContext("match()", { match }, { timeout: MATCH_MS });
  } catch (error) {
    // The error comes from the script's own context, where it is no instance of this one's Error.
    if (Object(error).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new KbError("timeout", `${what} was stopped after ${MATCH_MS} ms. Write it without nested repetition.`);
  }
}
