import { z } from "zod";
import { sha256 } from "../../runtime/sha256.ts";
import { AUDIT_PROMPT } from "../../verify/audit.ts";
import { CORRECT_PROMPT } from "../../verify/correct.ts";
import { DRAFT_PROMPT } from "../draft.ts";
import { SQL_SYSTEM } from "../tables/write-query.ts";
import { UNDERSTAND_PROMPT } from "../understand.ts";

/** The steps whose prompts a team may replace. Those of verification are not among them, and no reply's form is. */
export const OWN_STEPS = ["understand", "sql", "draft"] as const;
export const PROMPT_STEPS = [...OWN_STEPS, "audit", "correct"] as const;

export type OwnPrompts = { [Step in (typeof OWN_STEPS)[number]]?: string | undefined };
export type PromptTexts = Record<(typeof PROMPT_STEPS)[number], string>;

export interface PromptSet {
  /** Changes with any word of any of the prompts, whichever of them one answer needed. */
  version: string;
  texts: PromptTexts;
}

const VERSION_LENGTH = 12;
const REPLY_FORMS = Object.entries({
  understand: UNDERSTAND_PROMPT,
  draft: DRAFT_PROMPT,
  audit: AUDIT_PROMPT,
  correct: CORRECT_PROMPT,
}).map(([step, { schema }]) => [step as keyof PromptTexts, z.toJSONSchema(schema)] as const);

/** This release's prompts, with a team's own in their places. */
export function promptSet(own: OwnPrompts): PromptSet {
  const texts = {
    understand: own.understand ?? UNDERSTAND_PROMPT.system,
    sql: own.sql ?? SQL_SYSTEM,
    draft: own.draft ?? DRAFT_PROMPT.system,
    audit: AUDIT_PROMPT.system,
    correct: CORRECT_PROMPT.system,
  };
  // Stored answers carry hashes of this very form, so the same prompts must go on giving the same one.
  const content = JSON.stringify([texts.sql, ...REPLY_FORMS.map(([step, form]) => [texts[step], form])]);
  return { version: sha256(content).slice(0, VERSION_LENGTH), texts };
}

export const BUILT_IN: PromptSet = promptSet({});
export const BUILT_IN_NAME = "built-in";
