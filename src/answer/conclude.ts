import { ownSourcesFirst, type Ruling, rule } from "../verify/policy.ts";
import type { Verification } from "../verify/verify.ts";
import { refuse } from "./citations.ts";
import { closestTo } from "./closest.ts";
import { compose } from "./compose.ts";
import type { Draft } from "./draft.ts";
import type { Evidence } from "./gather.ts";
import { disagreement, leftOut, missingParts } from "./notes.ts";
import { type Answered, type Refused, withNotes } from "./outcome.ts";
import type { Question } from "./question.ts";
import { wordingFor } from "./wording.ts";
import type { Work } from "./work.ts";

export interface Proceedings {
  question: Question;
  evidence: Evidence;
  drafted: Draft;
  verification: Verification;
}

/** Turns verified claims into the reply. Throws the model's failure if that left nothing to post. */
export async function conclude(proceedings: Proceedings, work: Work): Promise<Answered | Refused> {
  const { config, trace } = work;
  const { evidence, drafted, verification } = proceedings;
  const mode = config.answers.verification;
  const ruling = rule(ownSourcesFirst(verification.claims, evidence.sources, drafted.disagreeing), mode);
  trace.layer({
    rounds: verification.rounds,
    policy: { mode, result: ruling.result, posted: ruling.posted, dropped: ruling.dropped },
  });
  trace.note({ modelFailure: verification.interruption?.message });

  if (ruling.result === "verified" || ruling.result === "unverified")
    return answered(ruling.result, ruling, proceedings);
  if (verification.interruption) throw verification.interruption;
  return refused(ruling, proceedings, work);
}

function answered(status: Answered["status"], { posted, dropped }: Ruling, proceedings: Proceedings): Answered {
  const { question, evidence, drafted } = proceedings;
  const say = wordingFor(question);
  // Numbered steps with one left out would pass for the whole procedure.
  const layout = drafted.layout === "steps" && dropped.length > 0 ? "list" : drafted.layout;
  const reply = compose(posted, evidence.sources, layout, say);
  const caveats = [
    status === "unverified" && say.unverified,
    disagreement(drafted.disagreeing, posted, evidence.sources, say),
    missingParts(drafted.missing, question, say),
    leftOut(dropped, question, evidence.sources, say),
    drafted.cut.length > 0 && say.cut,
  ].filter((note) => typeof note === "string");
  const confident = caveats.length === 0 && reply.citations.some(({ kind }) => kind !== "web");
  return { kind: "answered", status, ...reply, notes: [...caveats, ...reply.notes], confident };
}

async function refused(
  { dropped }: Ruling,
  { question, evidence, drafted }: Proceedings,
  work: Work,
): Promise<Refused> {
  const say = wordingFor(question);
  const closest = await closestTo(question, evidence.near, work);
  if (dropped.length + drafted.cut.length === 0) return { ...refuse("not-answered", evidence.near, say), closest };
  const refusal = { ...refuse("unconfirmed", evidence.near, say), text: say.unconfirmed, closest };
  const note = leftOut(dropped, question, evidence.sources, say);
  return note === say.leftOut ? refusal : withNotes(refusal, note);
}
