// Prompts as a file that people edit and pass on.
import { Document } from "yaml";
import { z } from "zod";
import { slug, text } from "../../config/fields.ts";
import { parseYaml } from "../../config/yaml.ts";
import { KbError } from "../../errors.ts";
import { validate } from "../../runtime/validate.ts";
import { clean, oneLine } from "../../text/clean.ts";
import { BUILT_IN, BUILT_IN_NAME, OWN_STEPS, type OwnPrompts } from "./prompt-set.ts";
import type { StoredPrompts } from "./versions.ts";

export interface PromptFile {
  name: string;
  description: string | null;
  own: OwnPrompts;
}

/** About 5,000 tokens, which every call would pay for. */
const LONGEST_PROMPT = 20_000;
const LONGEST_DESCRIPTION = 300;
const LONGEST_FILE = 200_000;

const upTo = (most: number): z.ZodType<string> =>
  text
    .transform((value) => clean(value).trim())
    .pipe(z.string().min(1).max(most, `must be at most ${most} characters`));
const prompt = upTo(LONGEST_PROMPT).optional();
const fixed = z.never("belongs to verification, and can't be replaced. Take it out").optional();

const fileSchema = z.strictObject(
  {
    name: slug.optional(),
    description: upTo(LONGEST_DESCRIPTION).transform(oneLine).optional(),
    prompts: z.strictObject(
      { understand: prompt, sql: prompt, draft: prompt, audit: fixed, correct: fixed },
      `must hold a text for any of ${OWN_STEPS.join(", ")}`,
    ),
  },
  { error: "must hold name and prompts. kb prompts export prints a file to start from" },
);

/** `name` takes the place of the one in the file. */
export function readPromptFile(content: string, fileName: string, name?: string): PromptFile {
  if (content.length > LONGEST_FILE) {
    throw new KbError("too-large", `${fileName} is over ${LONGEST_FILE} characters. Shorten its prompts.`);
  }
  const file = parseYaml(content, fileName, fileSchema);
  const named = name === undefined ? file.name : validate(slug, name, "The name");
  if (!named || named.startsWith(BUILT_IN_NAME)) {
    throw new KbError("usage", `Give the prompts of ${fileName} a name of your own, such as "name: short-answers".`);
  }
  // A prompt that was exported and left as it was goes on following the release.
  const changed = OWN_STEPS.filter((step) => file.prompts[step] && file.prompts[step] !== BUILT_IN.texts[step]);
  const own = Object.fromEntries(changed.map((step) => [step, file.prompts[step]]));
  return { name: named, description: file.description ?? null, own };
}

export function writePromptFile({ name, description, version, own, texts }: StoredPrompts): string {
  const given = name === BUILT_IN_NAME ? texts : own;
  if (!given) throw new KbError("not-found", `The text of ${version} was not kept by its release.`);
  const prompts = Object.fromEntries(OWN_STEPS.map((step) => [step, given[step]]));
  const document = new Document({ name, description: description ?? undefined, prompts });
  document.commentBefore = ` Version ${version}. A step that is left out has the built-in prompt.`;
  return document.toString({ blockQuote: "literal", lineWidth: 0 });
}

/** What each step's reply must hold. The model is shown the fields in any case, but not what they are for. */
const FIELDS = { understand: ["query", "route"], sql: ["SELECT"], draft: ["support", "quote"] };

export function warningsAbout(own: OwnPrompts): string[] {
  return OWN_STEPS.flatMap((step) => {
    const absent = FIELDS[step].filter((field) => own[step]?.toLowerCase().includes(field.toLowerCase()) === false);
    if (absent.length === 0) return [];
    return `The ${step} prompt doesn't mention "${absent.join('" or "')}", so more questions may be refused.`;
  });
}
