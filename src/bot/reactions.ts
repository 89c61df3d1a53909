import type { App } from "../app.ts";
import { castVote, withdrawVote } from "../quality/votes.ts";
import type { ReactionEvent } from "./events.ts";
import { answerShownBy } from "./inbox/replies.ts";
import { personKey } from "./keys.ts";
import type { Platform } from "./platform.ts";

export async function onReaction(
  { message, user, vote, added, at }: ReactionEvent,
  platform: Platform,
  { db }: App,
): Promise<void> {
  const answerId = await answerShownBy(db, platform, message);
  if (!answerId) return;
  await (added ? castVote : withdrawVote)(db, {
    answerId,
    person: personKey(platform, user),
    vote,
    via: "reaction",
    at: new Date(at),
  });
}
