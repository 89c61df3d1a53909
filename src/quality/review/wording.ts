// What a reviewer is told, in a chat or a terminal.

import { FREE_CHECKS } from "../../evals/judge/by-checks.ts";
import { percent } from "../../text/units.ts";
import { COMPLAINTS } from "../complaints.ts";
import type { Feedback } from "../feedback.ts";
import type { Judgement } from "../judge/judgement.ts";
import type { Submitted } from "./submit.ts";

export function complaintText({ reasons, comment }: Feedback): string {
  return [reasons.map((reason) => COMPLAINTS[reason]).join(", "), comment].filter(Boolean).join(": ");
}

export function submittedText({ state, verdict, approved }: Submitted): string {
  if (state === "repeated") return "You have reviewed this already, and that verdict stands.";
  if (state === "waiting") return "Your verdict is recorded. The item waits for another reviewer.";
  const outcome = `The item is closed as ${verdict}.`;
  return approved ? `${outcome} Fact ${approved.id} now answers this question.` : outcome;
}

/** Scores only: the judge's reasons may quote passages that the reviewer may not see. */
export function judgementText(judgement: Judgement | undefined): string {
  if (!judgement) return "The judge has not scored this answer.";
  const { judge, scores, failure } = judgement;
  const who = `The judge (${judge === FREE_CHECKS ? "free checks, no language model" : judge})`;
  if (!scores) return `${who} failed on this answer. ${failure}`;
  const { passed, support, relevance, utilization, completeness, ratings = {}, safe } = scores;
  const shares = Object.entries({ relevance, utilization, completeness });
  const details = [
    support.length > 0 &&
      `${support.filter(({ supported }) => supported).length} of ${support.length} sentences supported`,
    ...shares.map(([name, share]) => share !== undefined && `${name} ${percent(share)}`),
    ...Object.entries(ratings).map(([name, rating]) => `${name} ${rating}/5`),
    safe !== undefined && (safe ? "safe" : "unsafe"),
  ].filter(Boolean);
  const ruling = passed === undefined ? "gave no verdict" : `found it ${passed ? "good" : "bad"}`;
  return `${who} ${ruling}${details.length > 0 ? `: ${details.join(", ")}` : ""}.`;
}
