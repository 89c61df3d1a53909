import { COMPLAINTS, type Complaint } from "../../quality/complaints.ts";
import { giveFeedback } from "../../quality/feedback.ts";
import { castVote } from "../../quality/votes.ts";
import type { Action } from "../actions/action.ts";
import { type Card, notice } from "../cards/card.ts";

export const voteActions = (["up", "down"] as const).map(
  (vote): Action => ({
    name: vote,
    role: "guest",
    async run({ subject, at }, { app, person }) {
      await castVote(app.db, { answerId: subject, person, vote, via: "button", at: new Date(at) });
      return vote === "up" ? notice("Thanks! Your 👍 is noted.") : afterThumbsDown(subject);
    },
  }),
);

export const feedbackAction: Action = {
  name: "feedback",
  role: "guest",
  form: {
    title: "What was wrong?",
    fields: [
      {
        name: "reasons",
        label: "The answer is",
        kind: "any-of",
        choices: Object.entries(COMPLAINTS).map(([value, label]) => ({ value, label })),
      },
      { name: "comment", label: "Comment (reviewers see it, without your name)", kind: "text" },
    ],
  },
  async run({ subject, values, at }, { app, person }) {
    const reasons = (values.reasons ?? []).filter((reason): reason is Complaint => Object.hasOwn(COMPLAINTS, reason));
    await giveFeedback(app.db, { answerId: subject, person, reasons, comment: values.comment?.[0], at: new Date(at) });
    return notice("Thanks. Only reviewers see what you said, and without your name.");
  },
};

export function afterThumbsDown(answerId: string): Card {
  return {
    ...notice("Thanks. Your 👎 is noted, and a reviewer will read the question and the answer."),
    buttons: [{ action: feedbackAction.name, label: "Say what was wrong", subject: answerId }],
  };
}
