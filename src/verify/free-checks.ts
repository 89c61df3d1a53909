import type { Embedder } from "../models/embedders/embedder.ts";
import { ModelError } from "../models/language/language-model.ts";
import type { Notices } from "../runtime/notices.ts";
import { isEnglish, languageOf } from "../text/language.ts";
import { checkDates } from "./checks/dates.ts";
import { checkNames } from "./checks/names.ts";
import { checkNegation } from "./checks/negation.ts";
import { checkNumbers } from "./checks/numbers.ts";
import { checkOpposites } from "./checks/opposites.ts";
import { checkOverlap } from "./checks/overlap.ts";
import { checkPhrases } from "./checks/phrases.ts";
import type { Comparison, Finding } from "./finding.ts";
import { type Grounds, nearest } from "./grounds.ts";
import { statement } from "./statement.ts";

export interface CheckContext {
  question: string;
  embedder: Embedder | undefined;
  notices: Notices;
}

const CHECKS = [checkNumbers, checkDates, checkNames, checkNegation, checkOpposites, checkPhrases];

/** Layer 3: what can be held against a claim without asking a language model. */
export async function freeChecks(text: string, grounds: Grounds, context: CheckContext): Promise<Finding[]> {
  const comparison = compare(text, grounds, context.question);
  const overlap = await checkOverlap(comparison, context.embedder).catch((error) => {
    if (!(error instanceof ModelError)) throw error;
    context.notices.once("embedder", `${error.message} Claims are compared by their words alone until it can be had.`);
    return checkOverlap(comparison, undefined);
  });
  return [...CHECKS.flatMap((check) => check(comparison)), ...overlap];
}

export function contradicts(text: string, grounds: Grounds): boolean {
  const comparison = compare(text, grounds, "");
  return CHECKS.flatMap((check) => check(comparison)).some(({ contradiction }) => contradiction);
}

function compare(text: string, grounds: Grounds, question: string): Comparison {
  const { language } = grounds;
  const claim = statement(text, language);
  return {
    claim,
    grounds,
    near: nearest(claim, grounds),
    question: statement(question, language),
    translated: languageOf(text, language) !== language || isEnglish(text, language) !== grounds.english,
  };
}
