// The Events API, as neutral events.
import type { App } from "@slack/bolt";
import type { MessageEvent, Receive, Vote } from "../../src/bot/events.ts";
import type { Identity } from "./api.ts";
import { mentionedUsers, type SlackMessage, toChatMessage, toMs } from "./messages.ts";
import type { People, SlackUser } from "./people.ts";

// Any other subtype is Slack's own notice of something, not a person's message.
const FROM_A_PERSON = [undefined, "file_share", "thread_broadcast"];
// A map, since a workspace may name an emoji "constructor".
const VOTES = new Map(Object.entries<Vote>({ "+1": "up", thumbsup: "up", "-1": "down", thumbsdown: "down" }));

export function listenToEvents(app: App, { userId }: Identity, people: People, receive: Receive): void {
  async function onMessage(message: SlackMessage, channel: string, isDirect: boolean): Promise<void> {
    if (message.bot_id || !message.user || message.user === userId || message.user === "USLACKBOT") return;
    if (!FROM_A_PERSON.includes(message.subtype)) return;
    const mentioned = mentionedUsers(message.text);
    const to: MessageEvent["to"] =
      isDirect || mentioned.includes(userId) ? "bot" : mentioned.length > 0 ? "others" : "room";
    const editedAt = message.edited && toMs(message.edited.ts);
    await receive({ kind: "message", ...toChatMessage(message, channel, userId), to, editedAt });
  }

  // Slack delivers one mention as both app_mention and message. They translate to the same event, which is recorded once.
  app.event("app_mention", ({ event }) => onMessage(event, event.channel, false));
  app.event("message", async ({ event }) => {
    const isDirect = event.channel_type === "im";
    if (event.subtype !== "message_changed") return onMessage(event as SlackMessage, event.channel, isDirect);
    // A message also "changes" when a link in it unfurls, or it gets a reply.
    const [now, before] = [event.message, event.previous_message] as (SlackMessage | undefined)[];
    if (now?.edited && now.text !== before?.text) await onMessage(now, event.channel, isDirect);
  });

  for (const type of ["reaction_added", "reaction_removed"] as const) {
    app.event(type, async ({ event: { reaction, user, item, event_ts }, body }) => {
      const vote = VOTES.get(reaction.replace(/::skin-tone-\d$/, ""));
      if (!vote || item.type !== "message") return;
      const message = { channel: item.channel, id: item.ts };
      await receive({
        kind: "reaction",
        id: body.event_id,
        user,
        message,
        vote,
        added: type === "reaction_added",
        at: toMs(event_ts),
      });
    });
  }

  app.event("app_home_opened", async ({ event: { tab, user, channel }, body }) => {
    if (tab === "home") await receive({ kind: "home", id: body.event_id, user, channel, handle: { surface: "home" } });
  });

  app.event("user_change", ({ event }) => people.noteProfile(event.user as SlackUser, receive));
  for (const type of ["member_joined_channel", "member_left_channel", "channel_shared"] as const) {
    app.event(type, ({ event }) => receive({ kind: "readers", channel: event.channel }));
  }
}
