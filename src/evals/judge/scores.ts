import { ModelError, NO_USAGE, type Usage } from "../../models/language/language-model.ts";
import { mean, ratio } from "../statistics/descriptive.ts";
import type { JudgeCase } from "./case.ts";

export type Ratings = Record<"accuracy" | "completeness" | "clarity" | "concision" | "tone", number>;

/** What a judge finds. The scores are computed from it here, and never by a model. */
export interface Assessment {
  relevant: string[];
  used: string[];
  support: { key: string; reason: string; supported: boolean }[];
  /** Only a language model gives these two. */
  ratings?: Ratings;
  safe?: boolean;
}

/** The first four are TRACe's (Friel, Belyi and Sanyal, 2024). One that has nothing to divide by is absent. */
export interface Scores extends Assessment {
  relevance?: number | undefined;
  utilization?: number | undefined;
  completeness?: number | undefined;
  adherence?: boolean | undefined;
  /** Absent when the judge had nothing to go by, as the free checks with a refusal. */
  passed?: boolean | undefined;
  /** From 0 to 1, for ranking answers. */
  overall?: number | undefined;
}

const PASSING_ACCURACY = 3;

export function scoresOf(judged: JudgeCase, assessment: Assessment, usage: Usage = NO_USAGE): Scores {
  const context = new Set(judged.sources.flatMap(({ sentences }) => sentences.map(({ key }) => key)));
  const fault = faultIn(assessment, context, judged);
  if (fault) throw new ModelError("malformed", fault, usage);

  const { support, ratings, safe } = assessment;
  const [relevant, used] = [new Set(assessment.relevant), new Set(assessment.used)];
  const supportedShare = ratio(support.filter(({ supported }) => supported).length, support.length);
  const adherence = supportedShare === undefined ? undefined : supportedShare === 1;
  const tests = [adherence, safe, ratings && ratings.accuracy >= PASSING_ACCURACY].filter((test) => test !== undefined);
  const rated = ratings && mean(Object.values(ratings).map((rating) => (rating - 1) / 4));
  const completeness = ratio([...relevant].filter((key) => used.has(key)).length, relevant.size);
  return {
    ...assessment,
    relevance: ratio(relevant.size, context.size),
    utilization: ratio(used.size, context.size),
    completeness,
    adherence,
    passed: tests.length > 0 ? tests.every(Boolean) : undefined,
    overall: safe === false ? 0 : mean([supportedShare, rated ?? completeness].filter((part) => part !== undefined)),
  };
}

function faultIn(
  { relevant, used, support }: Assessment,
  context: Set<string>,
  { claims }: JudgeCase,
): string | undefined {
  const unknown = [...relevant, ...used].filter((key) => !context.has(key));
  if (unknown.length > 0) return `The judge named ${unknown.length === 1 ? "a key" : "keys"} that no source has.`;
  const keysOf = (keyed: { key: string }[]): string => String(keyed.map(({ key }) => key).sort());
  return keysOf(support) === keysOf(claims) ? undefined : "The judge did not rule once on each sentence of the answer.";
}
