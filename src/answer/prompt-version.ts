import { z } from "zod";
import { sha256 } from "../runtime/sha256.ts";
import { AUDIT_PROMPT } from "../verify/audit.ts";
import { CORRECT_PROMPT } from "../verify/correct.ts";
import { DRAFT_PROMPT } from "./draft.ts";
import { SQL_SYSTEM } from "./tables/write-query.ts";
import { UNDERSTAND_PROMPT } from "./understand.ts";

const PROMPTS = [UNDERSTAND_PROMPT, DRAFT_PROMPT, AUDIT_PROMPT, CORRECT_PROMPT];

/** Changes with any word of any prompt on the answer's path, whichever of them one answer needed. */
export const PROMPT_VERSION = sha256(
  JSON.stringify([SQL_SYSTEM, ...PROMPTS.map(({ system, schema }) => [system, z.toJSONSchema(schema)])]),
).slice(0, 12);
