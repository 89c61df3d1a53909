// What the chat contract asks of a loopback platform: to play its people, and to show what they would see.

export interface FakeFile {
  name: string;
  content: string | Uint8Array;
}

/** A person's message. */
export interface Said {
  channel: string;
  thread?: string | undefined;
  id: string;
}

export interface Saying {
  user: string;
  channel: string;
  text: string;
  /** Puts the bot's mention in front. */
  mention?: boolean;
  /** Puts this person's mention in front. */
  mentionUser?: string;
  /** Says it in the thread of this message, which is begun if need be. */
  under?: Said;
  files?: FakeFile[];
}

/** One of the bot's messages, as a person sees it. */
export interface Seen {
  id: string;
  /** All of its words, with the platform's markup and escapes resolved, and people as `<@id>`. */
  text: string;
  /** What stands in its code blocks. */
  code: string[];
  /** Where its labelled links lead. */
  links: string[];
  buttons: string[];
  /** Who was notified: ids, or `everyone`. */
  pings: string[];
  hasChart: boolean;
  /** Its earlier texts, oldest first. */
  before: string[];
}

export interface Invocation {
  user: string;
  channel: string;
  name: string;
  options?: Record<string, string>;
  files?: FakeFile[];
}

export interface ChannelTraits {
  private?: boolean;
  /** Read by people from outside the team. */
  shared?: boolean;
  /** Who is in it besides the team's full members, or in a private channel at all. */
  members?: string[];
  botMayPost?: boolean;
  botMayRead?: boolean;
}

export interface FakeChat {
  /** What `kb serve` needs to connect. */
  env: Record<string, string>;
  /** What belongs in `kb.config.yaml`. */
  settings: Record<string, unknown>;
  /** Every call that the real platform would have refused for its form: a limit, a scope, an unknown field. */
  violations: string[];

  addPerson(standing?: "admin" | "member" | "guest"): string;
  addBot(): string;
  addChannel(traits?: ChannelTraits): string;
  /** A channel of a workspace or guild that the bot was not set up for, with someone in it. */
  addForeignChannel(): { channel: string; user: string };
  directChannel(user: string): string;
  /** Takes a person out of the workspace or the guild. */
  expel(user: string): Promise<void>;
  /** What "Sign in with…" gives an application for this person. */
  accessTokenOf(user: string): string;
  /** Lets a guest into a channel while the bot runs. */
  admit(user: string, channel: string): Promise<void>;

  // Each returns once the platform has been acknowledged, where the platform expects that.
  say(saying: Saying): Promise<Said>;
  /** Delivers a message's event once more. */
  redeliver(message: Said): Promise<void>;
  /** The mentions stay as they were. */
  edit(message: Said, text: string): Promise<void>;
  command(invocation: Invocation): Promise<void>;
  /** With `values`, by field name, the button must open a form, which is filled in and submitted. */
  click(user: string, message: Seen, label: string, values?: Record<string, string | string[]>): Promise<void>;
  react(user: string, message: Seen, emoji: "👍" | "👍🏽" | "👎" | "🎉", on?: boolean): Promise<void>;
  /** Chooses "Save to knowledge base" on a message's menu. */
  save(user: string, message: Said): Promise<void>;

  /** The bot's messages in the thread that a message is in or began. */
  thread(message: Said): Seen[];
  /** The bot's messages in a channel itself, outside threads. */
  posts(channel: string): Seen[];
  /** What the bot has shown to this person alone, outside threads, oldest first. */
  whispers(user: string): Seen[];
  /** The states that a message's sign of life has been in: `[true, false]` once it has come and gone. */
  busyStates(message: Said): boolean[];
  permalink(message: Said): string;

  /** Answers the next posts with 429. */
  rateLimit(posts: number): void;
  /** Never answers the next post, and resolves when it comes. With `arrives`, the message is posted all the same. */
  stallNextPost(options: { arrives: boolean }): Promise<void>;
  /** Closes the bot's connection, and resolves when it has connected again. */
  dropConnection(): Promise<void>;
  close(): Promise<void>;
}
