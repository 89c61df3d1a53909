// What happens in a chat, in no platform's terms. Events are stored as JSON, and handled after a restart too.

import type { Chart } from "../answer/outcome.ts";

export interface MessageRef {
  channel: string;
  /** The thread that the message is in. A thread has the id of the message that began it. */
  thread?: string | undefined;
  id: string;
}

/** The thread of a message or, with no `id`, the channel itself. */
export type Destination = Omit<MessageRef, "id"> & { id?: string | undefined };

export interface Attachment {
  id: string;
  name: string;
  size?: number | undefined;
  url?: string | undefined;
}

export interface ChatMessage extends MessageRef {
  user: string;
  /** As a reader sees it, without the platform's markup and without the bot's mention. */
  text: string;
  files: Attachment[];
  /** In milliseconds since 1970. */
  at: number;
}

export interface ThreadMessage extends ChatMessage {
  author: "person" | "this-bot" | "other-bot";
}

export interface MessageEvent extends ChatMessage {
  kind: "message";
  /** Whom it speaks to: the bot (a mention, a DM), other people (it mentions or replies to them), or the room. */
  to: "bot" | "others" | "room";
  editedAt?: number | undefined;
  /** The message that it replies to, where a platform has replies besides threads. */
  repliesTo?: ThreadMessage | undefined;
  /** Why the platform kept its text from the bot, in words for the asker. */
  withheld?: string | undefined;
}

/** Someone to speak to in private, with whatever the platform gave for reaching them. */
export interface Recipient {
  user: string;
  channel: string;
  thread?: string | undefined;
  /** The adapter's own: a response URL, an interaction's token. */
  handle?: Record<string, string> | undefined;
  /** Set when it must still be there when they come back, as a DM is. */
  lasting?: boolean;
}

export interface Interaction extends Recipient {
  id: string;
}

export interface CommandEvent extends Interaction {
  kind: "command";
  name: string;
  /** By option name. People are written `<@id>`. */
  options: Record<string, string>;
  files: Attachment[];
}

export type Vote = "up" | "down";

/** A button was pressed or, if it opens a form, that form was submitted. */
export interface ActionEvent extends Interaction {
  kind: "action";
  action: string;
  subject: string;
  /** By field name: the text that was typed, or the values that were chosen. */
  values: Record<string, string[]>;
  at: number;
}

export interface ReactionEvent {
  kind: "reaction";
  id: string;
  user: string;
  /** Its `thread` is not needed. */
  message: MessageRef;
  vote: Vote;
  added: boolean;
  at: number;
}

/** "Save to knowledge base", from a message's menu. */
export interface SaveEvent extends Interaction {
  kind: "save";
  message: ChatMessage;
}

/** Someone opened the bot's own page. */
export interface HomeEvent extends Interaction {
  kind: "home";
}

export type ChatEvent = MessageEvent | CommandEvent | ActionEvent | ReactionEvent | SaveEvent | HomeEvent;

/** The one event that doesn't come from a platform. */
export interface AnnouncementEvent {
  kind: "announcement";
  to: Destination;
  /** Who asked, or whom a DM is for, and whether what it tells of was fit for outsiders. */
  asker: { user: string; wasPublic: boolean } | undefined;
  markdown: string;
  chart?: Chart | undefined;
}

/** Who can read a channel has changed or, with no channel, someone's standing. */
export interface ReadersEvent {
  kind: "readers";
  channel?: string;
}

/** Once this returns, the event is safe in the database and the platform may be acknowledged. */
export type Receive = (event: ChatEvent | ReadersEvent) => Promise<void>;
