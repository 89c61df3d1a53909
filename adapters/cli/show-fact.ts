import colors from "picocolors";
import type { ApprovedAnswer } from "../../src/answer/approved/approved-answer.ts";
import { hang } from "./layout.ts";

export function showFact(
  { id, question, answer, approvedBy, approvedAt, audience }: ApprovedAnswer,
  changed: string[] = [],
): string {
  const state = changed.length > 0 ? `; not served, as ${changed.join(", ")} changed` : "";
  const about = `${approvedBy}, ${approvedAt.toISOString().slice(0, 10)}, for ${audience}${state}`;
  return hang(`${String(id).padStart(4)}  `, [colors.bold(question), answer, colors.dim(about)].join("\n"));
}
