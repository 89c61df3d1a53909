import type { RequestListener } from "node:http";
import type { Card } from "./cards/card.ts";
import type { Attachment, Destination, Interaction, MessageRef, Receive, Recipient, ThreadMessage } from "./events.ts";

export interface Person {
  name: string;
  /** A guest is anyone who is not a full member of the team. */
  standing: "admin" | "member" | "guest";
}

export interface Room {
  /** `open` when any member of the team may read it; `direct` for one person's DM with the bot. */
  kind: "open" | "private" | "direct";
  /** Whether a guest, or someone from another organisation, can read it. */
  outsiders: boolean;
}

/** What a platform can tell. A call that the bot is not allowed to make throws a `forbidden` error that says why. */
export interface Directory {
  /** Nothing for someone who is not to be served. */
  person(user: string, channel: string): Promise<Person | undefined>;
  /** The same for someone who has sent no event: nothing unless they have a live account in the workspace or a server. */
  member(user: string): Promise<Person | undefined>;
  /** Whose access token this is, from "Sign in with…". Nothing for one that the platform refuses, or of another team. */
  ownerOf(accessToken: string): Promise<string | undefined>;
  room(channel: string): Promise<Room>;
  /** Without its `#`. A DM has none. */
  channelName(channel: string): Promise<string | undefined>;
  /** Whether the person can read what is posted in a channel at present. False where the platform won't tell. */
  canRead(user: string, channel: string): Promise<boolean>;
  /** Comes before other calls, with how many changes of readers there have been. What it remembers from fewer is stale. */
  expire?(channel: string, changes: { people: number; room: number }): void | Promise<void>;
  /** The thread that a message is in or began, oldest first. */
  readThread(message: MessageRef): Promise<ThreadMessage[]>;
  permalink(message: MessageRef): Promise<string>;
  download(file: Attachment): Promise<Uint8Array>;
}

/** Which message of which reply. A platform marks what it posts, so that it can find it after a crash. */
export interface PartKey {
  replyId: string;
  part: number;
  /** Differs after each edit of the question. */
  revision?: number;
}

/** One of the bot's own messages. */
export interface Posted extends MessageRef {
  /** Where a picture is a message of its own: false if this one is known to have none beside it. */
  hasPicture?: boolean;
}

/** How a platform speaks. A `Part` is as much of a card as one of its messages holds. */
export interface Messenger<Part = unknown> {
  render(card: Card): Promise<Part[]>;
  /** Shows or hides the sign that a message is being worked on. */
  markBusy(message: MessageRef, busy: boolean): Promise<void>;
  post(to: Destination, part: Part, key: PartKey): Promise<Posted>;
  edit(message: Posted, part: Part, key: PartKey): Promise<Posted>;
  /** Does nothing if the message is gone. */
  delete(message: MessageRef): Promise<void>;
  /** The messages of a reply that were posted, in order. */
  findReply(to: Destination, replyId: string): Promise<Posted[]>;
  /** Says something to one person alone, by whichever way is open. */
  whisper(to: Recipient, parts: Part[]): Promise<void>;
  /** Whether a second private reply to a command takes the place of the first. */
  rewritesCommandReplies?: boolean;
  /** A private message that each `show` rewrites. Parts after the first follow as messages of their own. */
  progress(to: Interaction): { show(parts: Part[]): Promise<void> };
}

export interface Platform<Part = unknown> extends Directory, Messenger<Part> {
  name: string;
  /** Why it doesn't show the bot messages that don't mention it, if it doesn't. */
  deafness?(): string | undefined;
}

/** A platform, and the connection that brings its events. */
export interface Adapter {
  platform: Platform;
  /** Returns when events can arrive. The platform's calls work from then on. With no `receive`, it only speaks. */
  start(receive?: Receive): Promise<void>;
  /** False while events can't arrive. */
  isConnected(): boolean;
  /** Takes no more events. The platform's calls go on working, so that running work can finish. */
  stop(): Promise<void>;
  /** Lets go of whatever `stop` had to keep. */
  close?(): Promise<void>;
  /** Paths of the HTTP server at which the platform posts its events. */
  routes?: Record<string, RequestListener>;
}
