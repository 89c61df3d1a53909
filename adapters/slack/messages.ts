// Slack's messages and files, as neutral ones.
import type { Attachment, ChatMessage } from "../../src/bot/events.ts";

export interface SlackFile {
  id?: string;
  name?: string | null;
  size?: number;
  url_private?: string;
}

/** The part of a message that events, shortcuts and history have in common. */
export interface SlackMessage {
  ts?: string;
  thread_ts?: string;
  user?: string;
  bot_id?: string;
  subtype?: string;
  text?: string;
  files?: SlackFile[];
  edited?: { ts?: string };
}

const ENTITIES: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">" };

export const toMs = (ts: string | undefined): number => Number(ts ?? 0) * 1000;

export function toAttachment({ id = "", name, size, url_private }: SlackFile): Attachment {
  return { id, name: name ?? id, size, url: url_private };
}

export function toChatMessage(message: SlackMessage, channel: string, botUserId: string): ChatMessage {
  const { ts = "", thread_ts, user, bot_id = "", text = "", files = [] } = message;
  return {
    channel,
    // A message gets a thread_ts of its own ts once it has replies.
    thread: thread_ts === ts ? undefined : thread_ts,
    id: ts,
    user: user ?? bot_id,
    text: toPlainText(text.replaceAll(new RegExp(`<@${botUserId}(\\|[^>]*)?>[:,]?`, "g"), "")).trim(),
    files: files.map(toAttachment),
    at: toMs(ts),
  };
}

/** Undoes Slack's escaping. People stay `<@id>`; a channel becomes its name, and a link what was typed. */
export function toPlainText(text: string): string {
  return text
    .replace(/<([^<>|]+)(?:\|([^<>]*))?>/g, (_match, target: string, label?: string) => {
      if (target.startsWith("@")) return `<${target}>`;
      if (target.startsWith("#")) return `#${label || target.slice(1)}`;
      if (target.startsWith("!")) return label ?? `@${target.slice(1)}`;
      if (!label) return target;
      // Slack labels an address that was typed without its scheme.
      return target.endsWith(label) ? label : `${label} (${target})`;
    })
    .replace(/&(amp|lt|gt);/g, (entity) => ENTITIES[entity] ?? entity);
}

export function mentionedUsers(text = ""): string[] {
  return Array.from(text.matchAll(/<(?:@|!subteam\^)(\w+)/g), ([, id = ""]) => id);
}
