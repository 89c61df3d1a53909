// The state of the loopback Discord. Its numbers and rules are from Discord's documentation, not from discord.js.
import type { FakeFile } from "../fake-chat.ts";
import type { Modal } from "./rules.ts";

export const TOKEN = "fake.discord.token";
const DISCORD_EPOCH = 1_420_070_400_000n;

export const MAY = {
  administer: 1n << 3n,
  manageGuild: 1n << 5n,
  react: 1n << 6n,
  view: 1n << 10n,
  send: 1n << 11n,
  attach: 1n << 15n,
  readHistory: 1n << 16n,
  startThreads: 1n << 35n,
  sendInThreads: 1n << 38n,
};
export const INVITED_WITH = 309_237_763_136n;
export const INTERACTION = { command: 2, button: 3, form: 5 };
export const KIND = { text: 0, dm: 1, voice: 2, announcement: 5, publicThread: 11, privateThread: 12, forum: 15 };

export interface Role {
  id: string;
  name: string;
  permissions: bigint;
  tags?: { bot_id: string };
}

export interface Guild {
  id: string;
  roles: Role[];
  /** Each member's roles. */
  members: Map<string, string[]>;
}

export interface Channel {
  id: string;
  type: number;
  name: string;
  guild?: Guild;
  parent?: Channel;
  /** Whose DM it is. */
  recipient?: string;
  overwrites: { id: string; allow?: bigint; deny?: bigint }[];
  archived?: boolean;
  /** Who has been added to a private thread. */
  joined?: string[];
}

export interface Message {
  id: string;
  channel: Channel;
  author: string;
  content: string;
  /** For Discord's own notices. */
  type?: number;
  attachments?: { id: string; filename: string }[];
  components?: { components: { label: string; custom_id: string }[] }[];
  repliesTo?: Message;
  /** Whether, as a reply, it notifies the earlier message's author. */
  pingsAuthor?: boolean;
  editedAt?: number;
  nonce?: string;
  /** Who alone sees it. */
  onlyFor?: string;
  /** The first message of the exchange in a DM that it belongs to. */
  root?: Message;
  pings: string[];
  before: string[];
  busy: boolean[];
  deleted?: boolean;
}

export interface Interaction {
  id: string;
  token: string;
  user: string;
  channel: Channel;
  at: number;
  type: number;
  /** For a button or its form, the message with that button. */
  source?: Message | undefined;
  acknowledgedAt?: number;
  ephemeral?: boolean;
  modal?: Modal;
  /** What `@original` names. */
  original?: Message | undefined;
  replied?: boolean;
  expired?: boolean;
}

export class World {
  private lastId = 0n;
  url = "";
  readonly violations: string[] = [];
  readonly bot = this.nextId();
  readonly bots = new Set([this.bot]);
  readonly guilds: Guild[] = [];
  readonly channels = new Map<string, Channel>();
  readonly messages: Message[] = [];
  readonly files = new Map<string, Uint8Array>();
  readonly interactions = new Map<string, Interaction>();
  /** By guild, or `global`. */
  readonly commands = new Map<string, { name: string; type: number; contexts?: number[]; options?: Option[] }[]>();
  readonly closedDms = new Set<string>();
  /** Whether the privileged intent is switched on for the application. */
  contentIntent = true;

  nextId() {
    const now = (BigInt(Date.now()) - DISCORD_EPOCH) << 22n;
    this.lastId = now > this.lastId ? now : this.lastId + 1n;
    return String(this.lastId);
  }

  addGuild() {
    const guild: Guild = { id: this.nextId(), roles: [], members: new Map() };
    guild.roles.push({ id: guild.id, name: "@everyone", permissions: INVITED_WITH });
    const botRole = { id: this.nextId(), name: "Footnote", permissions: INVITED_WITH, tags: { bot_id: this.bot } };
    guild.roles.push(botRole);
    guild.members.set(this.bot, [botRole.id]);
    this.guilds.push(guild);
    return guild;
  }

  addRole(guild: Guild, name: string, permissions = 0n) {
    const id = this.nextId();
    guild.roles.push({ id, name, permissions });
    return id;
  }

  addChannel(traits: Partial<Channel>) {
    const channel: Channel = { id: this.nextId(), type: KIND.text, name: "general", overwrites: [], ...traits };
    this.channels.set(channel.id, channel);
    return channel;
  }

  directChannel(recipient: string) {
    const known = [...this.channels.values()].find((channel) => channel.recipient === recipient);
    return known ?? this.addChannel({ type: KIND.dm, recipient });
  }

  /** A thread has the id of its message, and opens with a notice that points to it. */
  startThread({ id, channel: parent, author }: Message, name: string) {
    const thread = this.addChannel({ id, type: KIND.publicThread, name, guild: parent.guild, parent });
    this.addMessage({ channel: thread, author, content: "", type: 21 });
    return thread;
  }

  addMessage(traits: Pick<Message, "channel" | "author" | "content"> & Partial<Message>) {
    const message: Message = { id: this.nextId(), pings: [], before: [], busy: [], ...traits };
    this.messages.push(message);
    return message;
  }

  messagesIn(channel: Channel) {
    return this.messages.filter((message) => message.channel === channel && !message.deleted && !message.onlyFor);
  }

  upload({ name, content }: FakeFile) {
    const [id, bytes] = [this.nextId(), Buffer.from(content)];
    this.files.set(id, bytes);
    const filename = name.replace(/[^\w.-]/g, "_");
    const title = filename === name ? undefined : name.replace(/\.[^.]+$/, "");
    const url = `${this.url}/attachments/${id}?ex=ffffffff`;
    return { id, filename, title, size: bytes.length, url, proxy_url: url };
  }

  may(user: string, channel: Channel, wanted: bigint) {
    const { guild, overwrites } = channel.parent ?? channel;
    if (!guild) return true;
    const held = guild.members.get(user) ?? [];
    let granted = guild.roles
      .filter(({ id }) => id === guild.id || held.includes(id))
      .reduce((all, { permissions }) => all | permissions, 0n);
    if (granted & MAY.administer) return true;
    for (const ids of [[guild.id], held, [user]]) {
      const applying = overwrites.filter(({ id }) => ids.includes(id));
      for (const { deny = 0n } of applying) granted &= ~deny;
      for (const { allow = 0n } of applying) granted |= allow;
    }
    return (granted & (wanted | MAY.view)) === (wanted | MAY.view);
  }
}

export interface Option {
  name: string;
  type: number;
  options?: Option[];
}

export const timeOf = (id: string) => Number((BigInt(id) >> 22n) + DISCORD_EPOCH);
