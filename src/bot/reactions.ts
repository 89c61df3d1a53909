import type { App } from "../app.ts";
import { KbError, toFailure } from "../errors.ts";
import { castVote, withdrawVote } from "../quality/votes.ts";
import { sql } from "../store/database.ts";
import type { MessageRef, ReactionEvent } from "./events.ts";
import { isExplainable } from "./explain.ts";
import { discard, type Entry } from "./inbox/inbox.ts";
import { answerShownBy, isPostingIn } from "./inbox/replies.ts";
import { personKey } from "./keys.ts";
import type { Platform } from "./platform.ts";
import { afterThumbsDown } from "./quality/vote.ts";

export async function onReaction(
  { message, user, vote, added, at }: ReactionEvent,
  entry: Entry,
  platform: Platform,
  { db }: App,
): Promise<void> {
  const isPosting = await isPostingIn(db, platform, message.channel);
  const answerId = await answerShownBy(db, platform, message);
  if (!answerId && isPosting) throw new KbError("busy", "The message may be a reply that is not recorded yet.");
  if (!answerId) return discard(db, entry);
  await (added ? castVote : withdrawVote)(db, {
    answerId,
    person: personKey(platform, user),
    vote,
    via: "reaction",
    at: new Date(at),
  });
  if (!added || vote === "up") return;

  // A reaction doesn't say which thread it is in.
  const [reply] = await db.query<{ message: MessageRef }>(sql`
    select message from footnote.chat_replies where event_id = ${answerId} limit 1`);
  try {
    const to = { user, channel: message.channel, thread: reply?.message.thread };
    await platform.whisper(to, await platform.render(afterThumbsDown(answerId)));
  } catch (error) {
    // The vote counts even from someone who takes no private messages.
    if (!isExplainable(toFailure(error))) throw error;
  }
}
