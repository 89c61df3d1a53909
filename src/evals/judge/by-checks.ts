import { NO_USAGE } from "../../models/language/language-model.ts";
import { languageOf } from "../../text/language.ts";
import { keysOf, shareIn } from "../../verify/facts/keys.ts";
import { SUPPORTED, supportOf } from "../../verify/finding.ts";
import { type CheckContext, freeChecks } from "../../verify/free-checks.ts";
import { groundsOf } from "../../verify/grounds.ts";
import type { JudgeCase, Keyed } from "./case.ts";
import { contains } from "./contains.ts";
import type { Judge } from "./judge.ts";
import { type Assessment, scoresOf } from "./scores.ts";

export const FREE_CHECKS = "free checks";

/** A sentence bears on a text when it has this share of the text's words. */
const BEARS_ON = 0.5;

/** Judges with no language model. It tells relevance and use by shared words, and gives no ratings. */
export function checksJudge(context: Omit<CheckContext, "question">): Judge {
  return {
    name: FREE_CHECKS,
    async judge(judged) {
      const support: Assessment["support"] = [];
      for (const claim of judged.claims) support.push(await check(claim, judged, context));
      const relevant = bearingOn(judged.question, judged).map(({ key }) => key);
      const used = judged.claims.flatMap(({ text }) => bearingOn(text, judged)[0]?.key ?? []);
      return { scores: scoresOf(judged, { relevant, used, support }), usage: NO_USAGE };
    },
  };
}

/** Nearest first. */
function bearingOn(text: string, { sources }: JudgeCase): Keyed[] {
  const language = languageOf(text);
  const wanted = new Set(keysOf(text, language));
  return sources
    .flatMap(({ sentences }) => sentences)
    .map((sentence) => ({ ...sentence, share: shareIn(wanted, new Set(keysOf(sentence.text, language))) }))
    .filter(({ share }) => share >= BEARS_ON)
    .sort((a, b) => b.share - a.share);
}

async function check(
  { key, text }: Keyed,
  { question, sources }: JudgeCase,
  context: Omit<CheckContext, "question">,
): Promise<Assessment["support"][number]> {
  const texts = sources.map(({ title, sentences }) => ({ title, text: sentences.map(({ text }) => text).join("\n") }));
  if (texts.some((source) => contains(source.text, text)))
    return { key, supported: true, reason: "It is the source's own words." };
  // Rows have no wording to agree with.
  const hasRows = sources.some(({ computed }) => computed);
  const findings = (await freeChecks(text, groundsOf(texts), { ...context, question })).filter(
    (finding) => !(hasRows && finding.check === "overlap"),
  );
  const supported = supportOf(findings) >= SUPPORTED;
  const reason = supported ? "Its details agree with the sources." : findings.map(({ reason }) => reason).join(" ");
  return { key, supported, reason };
}
