import { castVote } from "../../quality/votes.ts";
import { notice } from "../cards/card.ts";
import type { Action } from "./action.ts";

export const voteActions = (["up", "down"] as const).map(
  (vote): Action => ({
    name: vote,
    role: "guest",
    async run({ subject, at }, { app, person }) {
      await castVote(app.db, { answerId: subject, person, vote, via: "button", at: new Date(at) });
      return notice(vote === "up" ? "Thanks! Your 👍 is noted." : "Thanks. Your 👎 is noted.");
    },
  }),
);
