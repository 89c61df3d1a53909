import { z } from "zod";
import { CLAIM_RULES, type Claim, claimSchema, listSources, SOURCES_ARE_DATA } from "../verify/claim.ts";
import { allowanceFor, withinAllowance } from "../verify/length.ts";
import type { Evidence } from "./gather.ts";
import { introduced } from "./persona.ts";
import { earlierQuestions } from "./question.ts";
import type { Plan } from "./understand.ts";
import type { ModelWork } from "./work.ts";

/** Layer 1: the model is confined to the sources, which it is given as data. */
export const DRAFT_PROMPT = {
  name: "draft",
  system: `Answer the question from the numbered sources alone, as a list of claims. Use nothing that you know from
elsewhere. Every claim is checked against its source, and a wrong answer costs more than none.
${SOURCES_ARE_DATA}

Search found the sources, so some or all of them may be beside the point. One that speaks of another person, product,
place or period than the question does is no answer. If none answers, give no claims. Never write a claim about what the
sources lack.

Put the direct answer first, then only the conditions and exceptions that the asker needs. If the question assumes
something that a source contradicts, say what the source says. One to three claims are usually enough, and together they
must stay under "mostCharacters". "previousQuestion" is only context, and a source's "date" only tells when its file was
last changed.

${CLAIM_RULES}

A source of kind "rows" is the result of the SQL query in its title. Take figures from it. Never count, rank or add up
a spreadsheet's rows that you see in a passage: those are a few of many. The asker is shown the rows, so sum up a long result and
don't list it. A source of kind "web" is not the team's own: use it only for what their sources leave open, in claims of
its own, and never against them.

Besides the claims, give:
- "layout": "steps" if the claims are steps to take in order, "list" if they are parallel items, otherwise "prose".
- "missing": each part of the question that the sources don't answer, in words copied from the question. Usually empty.
- "disagreeing": if sources give different answers about the very same case, write a claim for each, newest "date"
  first, and list their numbers here. Don't choose between them, and leave out the dates, which are added for you. Rules
  for different cases don't disagree. Usually empty.`,
  schema: z.object({
    claims: z.array(claimSchema),
    layout: z.enum(["prose", "steps", "list"]),
    missing: z.array(z.string()),
    disagreeing: z.array(z.int()),
  }),
};

export type Draft = z.infer<typeof DRAFT_PROMPT.schema> & {
  /** The claims that were past the allowed length. */
  cut: Claim[];
};

// A character can take a token, in Chinese or in code, and each claim's quote is about as long as its text.
const TOKENS_A_CHARACTER = 1.5;
const FRAME_TOKENS = 500;

export async function draft({ question }: Plan, { sources }: Evidence, work: ModelWork): Promise<Draft> {
  const allowed = allowanceFor(sources);
  const earlier = earlierQuestions(question.history).slice(-1);
  const { value } = await work.trace.step("draft", () =>
    work.llm.generate({
      ...introduced({ ...DRAFT_PROMPT, system: work.tuning.prompts.texts.draft }, work.config.bot),
      prompt: JSON.stringify({
        sources: listSources(sources),
        mostCharacters: allowed,
        previousQuestion: earlier[0],
        question: question.text,
      }),
      maxTokens: Math.ceil(FRAME_TOKENS + allowed * TOKENS_A_CHARACTER),
    }),
  );
  const { kept, cut } = withinAllowance(
    value.claims.filter(({ text }) => text.trim()),
    allowed,
  );
  work.trace.layer({
    confinement: {
      sources: sources.map(({ kind, title }) => ({ kind, title })),
      missing: value.missing,
      disagreeing: value.disagreeing,
    },
    length: { allowed, drafted: value.claims.reduce((sum, { text }) => sum + text.length, 0), cut: cut.length },
  });
  return { ...value, claims: kept, cut };
}

export function isComplete({ claims, missing }: Draft): boolean {
  return claims.length > 0 && missing.length === 0;
}
