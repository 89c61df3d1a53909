import { readFileSync } from "node:fs";
import { parse } from "yaml";
import type { z } from "zod";
import { packagePath } from "../../../src/runtime/package.ts";
import type { ChannelTraits, FakeFile, Seen } from "../fake-chat.ts";
import type { Blocks, modal } from "./block-rules.ts";

export const manifest = parse(readFileSync(packagePath("manifest.yml"), "utf8"));

export const TEAM = "T0TEAM";
export const BOT = { user: "U0BOT", id: "B0BOT" };
export const TOKENS = { bot: "xoxb-loopback", app: "xapp-loopback", signingSecret: "loopback-signing-secret" };

export interface Channel extends ChannelTraits {
  id: string;
  team: string;
  /** Whose DM with the bot it is. */
  im?: string;
  members: string[];
}

export interface Message {
  channel: string;
  ts: string;
  thread_ts?: string | undefined;
  user: string;
  bot_id?: string | undefined;
  text: string;
  blocks?: Blocks;
  files?: object[];
  edited?: { ts: string };
  /** Set when only this person sees it. */
  onlyFor?: string;
  before: string[];
  busy: boolean[];
}

/** All that a loopback Slack knows. Its scopes and events are those of manifest.yml, unless a test takes some away. */
export class Workspace {
  url = "";
  scopes: string[] = [...manifest.oauth_config.scopes.bot];
  readonly users = new Map<string, Record<string, unknown>>();
  readonly channels = new Map<string, Channel>();
  readonly messages: Message[] = [];
  readonly files = new Map<string, FakeFile>();
  readonly triggers = new Map<string, { user: string; at: number }>();
  readonly responseUrls = new Map<string, { user: string; channel: string; uses: number }>();
  readonly modals = new Map<string, z.infer<typeof modal>>();
  readonly homes = new Map<string, Blocks>();
  readonly violations: string[] = [];
  /** The methods that have been called. */
  readonly calls: string[] = [];
  #counter = 0;
  #micros = 0;

  nextId(prefix: string) {
    return `${prefix}${String(++this.#counter).padStart(8, "0")}`;
  }

  nextTs() {
    this.#micros = Math.max(this.#micros + 1000, Date.now() * 1000);
    return `${Math.floor(this.#micros / 1e6)}.${String(this.#micros % 1e6).padStart(6, "0")}`;
  }

  add(message: Omit<Message, "ts" | "before" | "busy">): Message {
    const added = { ...message, ts: this.nextTs(), before: [], busy: [] };
    this.messages.push(added);
    return added;
  }

  find(channel: string | undefined, ts: string | undefined) {
    return this.messages.find((message) => message.channel === channel && message.ts === ts);
  }

  threadOf(channel: string, ts: string) {
    return this.messages.filter(
      (message) => message.channel === channel && !message.onlyFor && (message.thread_ts ?? message.ts) === ts,
    );
  }

  directChannel(user: string) {
    const id = `D${user}`;
    if (!this.channels.has(id)) this.channels.set(id, { id, team: TEAM, im: user, members: [user] });
    return id;
  }

  upload(file: FakeFile) {
    const id = this.nextId("F");
    this.files.set(id, file);
    return this.describeFile(id);
  }

  describeFile(id: string) {
    const file = this.files.get(id);
    return (
      file && { id, name: file.name, size: Buffer.from(file.content).length, url_private: `${this.url}/files/${id}` }
    );
  }
}

/** A message as the Web API and events give it. */
export function toApi({ before: _before, busy: _busy, channel: _channel, onlyFor: _onlyFor, ...message }: Message) {
  return { type: "message", ...message, ...(message.files && { subtype: "file_share" }) };
}

export function toSeen({
  ts,
  text,
  blocks = [],
  files,
  before,
}: Pick<Message, "ts" | "text" | "blocks" | "files" | "before">): Seen {
  const sections = blocks.flatMap((block) => (block.type === "rich_text" ? block.elements : []));
  const inlines = sections.flatMap((section) => section.elements);
  const wordsOf = (section: (typeof sections)[number]) =>
    section.elements.map((inline) => (inline.type === "user" ? `<@${inline.user_id}>` : inline.text)).join("");
  const smallPrint = blocks.flatMap((block) =>
    block.type === "context" ? block.elements.map((element) => element.text) : [],
  );
  return {
    id: ts,
    text: [...sections.map(wordsOf), ...smallPrint].join("\n"),
    code: sections.filter(({ type }) => type === "rich_text_preformatted").map(wordsOf),
    links: inlines.flatMap((inline) => (inline.type === "link" ? inline.url : [])),
    buttons: blocks.flatMap((block) =>
      block.type === "actions" ? block.elements.map((button) => button.text.text) : [],
    ),
    pings: [
      ...inlines.flatMap((inline) => (inline.type === "user" ? inline.user_id : [])),
      ...Array.from(text.matchAll(/<([@!])(\w+)/g), ([, sign, id = ""]) => (sign === "!" ? "everyone" : id)),
    ],
    hasChart: Boolean(files) || blocks.some(({ type }) => type === "data_visualization"),
    before,
  };
}
