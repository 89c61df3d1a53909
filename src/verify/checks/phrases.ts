import { type Comparison, FAULT, type Finding } from "../finding.ts";

const OUTSIDE_KNOWLEDGE = new RegExp(
  [
    "(?:as is|it is|it['’]s) (?:well|widely|commonly|generally)[- ](?:known|accepted|believed|understood)",
    "(?:as )?(?:everyone|everybody|we all) knows?",
    "(?:common|general|my own|my) knowledge",
    "(?:in|from) my (?:experience|opinion)",
    "my training data",
    "I (?:believe|think|assume|guess|recall)",
    "(?:studies|research|experts) (?:shows?|have shown|has shown|agree|suggests?)",
    "(?:most|many) (?:companies|employers|organi[sz]ations)",
    "(?:standard|common) (?:industry )?practice",
    "bekanntlich|como es bien sabido|comme chacun sait|как известно|众所周知",
  ].join("|"),
  "giu",
);

/** The claim doesn't lean on what "is well known", unless the source itself does. */
export function checkPhrases({ claim, grounds }: Comparison): Finding[] {
  return (claim.text.match(OUTSIDE_KNOWLEDGE) ?? [])
    .filter((phrase) => !grounds.lowerCase.includes(phrase.toLowerCase()))
    .map((phrase) => ({
      check: "phrase",
      risk: FAULT,
      reason: `“${phrase}” appeals to knowledge from outside the sources.`,
    }));
}
