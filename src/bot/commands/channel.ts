import { recordAction } from "../../access/audit.ts";
import { requireRole } from "../../access/roles.ts";
import { KbError } from "../../errors.ts";
import { choosableCollections, namedCollection } from "../audiences.ts";
import { callerIn } from "../caller-in.ts";
import { bold, type Card, joined, lines, mention } from "../cards/card.ts";
import { type ChannelSettings, saveChannelSettings } from "../channels.ts";
import type { Context } from "../context.ts";
import type { Command } from "./command.ts";

const SWITCH = ["on", "off"];
// One message holds them all, within every platform's limits.
const MOST_EXPERTS = 20;

export const channelCommand: Command = {
  name: "channel",
  description: "Show this channel's settings. Admins can change them",
  options: [
    { name: "collections", description: "The collections to search, separated by commas, or all" },
    { name: "experts", description: 'The people whom "Ask a person" calls, or none' },
    { name: "unmentioned", description: "Answer questions that don't mention me, when I am sure", choices: SWITCH },
    { name: "web", description: "Also search Wikipedia and Semantic Scholar", choices: SWITCH },
  ],
  role: "member",
  async run(event, context) {
    const { options } = event;
    const { app, platform, role, place, settings } = context;
    if (Object.keys(options).length === 0) return settingsCard(settings);
    requireRole(role, "admin", "change a channel's settings");
    const { collections, experts, unmentioned, web } = options;
    const changed: ChannelSettings = {
      collections: collections === undefined ? settings.collections : await readCollections(collections, context),
      experts: experts === undefined ? settings.experts : readExperts(experts),
      answersUnmentioned: unmentioned === undefined ? settings.answersUnmentioned : unmentioned === "on",
      web: web === undefined ? settings.web : web === "on",
    };
    await saveChannelSettings(app.db, place, changed);
    const target = context.room.kind === "open" ? place : "a private place";
    await recordAction(app.db, await callerIn(event, context), "channel.save", target, {
      changed: Object.keys(options),
    });
    const caveat = changed.answersUnmentioned && platform.deafness?.();
    return { ...settingsCard(changed), footer: caveat ? `Saved, but ${caveat}` : "Saved." };
  },
};

async function readCollections(typed: string, context: Context): Promise<string[] | null> {
  if (typed.toLowerCase() === "all") return null;
  const choosable = await choosableCollections(context);
  return typed.split(",").map((name) => namedCollection(choosable, name).name);
}

function readExperts(typed: string): string[] {
  if (typed.toLowerCase() === "none") return [];
  const experts = [...new Set(Array.from(typed.matchAll(/<@!?(\w+)/g), ([, user = ""]) => user))];
  if (experts.length > 0 && experts.length <= MOST_EXPERTS) return experts;
  throw new KbError("usage", `Name up to ${MOST_EXPERTS} experts by @mentioning them, or say experts:none.`);
}

function settingsCard({ collections, experts, answersUnmentioned, web }: ChannelSettings): Card {
  const names = joined(
    experts.map((expert) => [mention(expert)]),
    ", ",
  );
  return {
    body: [
      lines(
        [bold("Collections: "), collections?.join(", ") ?? "all that this channel may see"],
        [bold("Experts: "), ...(experts.length > 0 ? names : ["none"])],
        [
          bold("Unmentioned questions: "),
          answersUnmentioned ? "answered when I have a well-supported answer" : "left alone",
        ],
        [bold("Web: "), web ? "on" : "off"],
      ),
    ],
  };
}
