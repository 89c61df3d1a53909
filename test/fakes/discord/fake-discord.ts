import type { ChannelTraits, FakeChat, Said, Saying, Seen } from "../fake-chat.ts";
import { discordActs } from "./acts.ts";
import { INTENT } from "./gateway.ts";
import { shownAs } from "./markdown.ts";
import { channelPayload } from "./payloads.ts";
import { discordServer } from "./server.ts";
import { type Channel, type Guild, KIND, MAY, type Message, TOKEN, World } from "./world.ts";

export interface DiscordOptions {
  /** Whether the application has the privileged Message Content intent. */
  contentIntent?: boolean;
  /** Whether the bot is told that @everyone is the public. */
  community?: boolean;
}

interface DiscordSaying extends Saying {
  /** Makes it a reply, which notifies the earlier message's author unless it is `silent`. */
  replyTo?: { id: string; silent?: boolean };
  /** In a forum, the title of the post that it opens. */
  title?: string;
}

interface DiscordTraits extends ChannelTraits {
  type?: number;
  /** Permissions that the bot lacks there. */
  botLacks?: bigint;
  /** For a thread that no message began. */
  parent?: string;
}

function toSeen({ id, content, components = [], attachments = [], pings, before }: Message): Seen {
  const buttons = components.flatMap((row) => row.components.map(({ label }) => label));
  return { id, ...shownAs(content), buttons, pings, before, hasChart: attachments.length > 0 };
}

export async function fakeDiscord({ contentIntent = true, community = false }: DiscordOptions = {}) {
  const world = new World();
  world.contentIntent = contentIntent;
  const [guild, foreignGuild] = [world.addGuild(), world.addGuild()];
  const roles = {
    bot: guild.members.get(world.bot)?.[0] ?? "",
    admin: world.addRole(guild, "Admins", MAY.manageGuild),
    member: world.addRole(guild, "Staff"),
    guest: world.addRole(guild, "Guests"),
  };
  const server = await discordServer(world);
  const acts = discordActs(world, server, guild);

  const channelOf = (id: string) => world.channels.get(id) as Channel;
  const messageOf = ({ id }: { id: string }) => world.messages.find((message) => message.id === id) as Message;
  const publish = (type: string, channel: Channel) => {
    server.gateway.dispatch(type, channelPayload(world, channel), INTENT.guilds);
    return channel;
  };

  function addMember(of: Guild, ...held: string[]) {
    const id = world.nextId();
    of.members.set(id, held);
    return id;
  }

  function addChannel(traits: DiscordTraits = {}) {
    const { type = KIND.text, members = [], botLacks = 0n, botMayPost = true, botMayRead = true } = traits;
    if (traits.parent) {
      return publish("THREAD_CREATE", world.addChannel({ guild, type, parent: channelOf(traits.parent) })).id;
    }
    const posting = MAY.send | MAY.sendInThreads | MAY.startThreads;
    const overwrites = [
      { id: guild.id, deny: traits.private ? MAY.view : 0n },
      { id: roles.guest, [traits.shared ? "allow" : "deny"]: MAY.view },
      {
        id: world.bot,
        allow: MAY.view,
        deny: botLacks | (botMayPost ? 0n : posting) | (botMayRead ? 0n : MAY.readHistory),
      },
      ...members.map((id) => ({ id, allow: MAY.view })),
    ];
    return publish("CHANNEL_CREATE", world.addChannel({ guild, type, overwrites })).id;
  }

  /** The channel, as Discord counts them, that a message goes into. */
  function destination({ channel: id, under, title = "A post" }: DiscordSaying) {
    const channel = channelOf(id);
    if (!channel.guild || channel.parent) return channel;
    if (under) {
      const known = world.channels.get(under.thread ?? under.id);
      return known ?? publish("THREAD_CREATE", world.startThread(messageOf(under), "A thread"));
    }
    if (channel.type !== KIND.forum) return channel;
    return publish("THREAD_CREATE", world.addChannel({ guild, type: KIND.publicThread, name: title, parent: channel }));
  }

  /** Puts a message there without telling the bot yet. */
  function write(saying: DiscordSaying) {
    const { user, text, mention, mentionUser, under, files = [], replyTo } = saying;
    const channel = destination(saying);
    const mentions = [mention && world.bot, mentionUser].filter(Boolean).map((id) => `<@${id}> `);
    const opensPost = channel.parent?.type === KIND.forum && world.messagesIn(channel).length === 0;
    const { id } = world.addMessage({
      ...(opensPost && { id: channel.id }),
      channel,
      author: user,
      content: `${mentions.join("")}${text}`.trim(),
      attachments: files.map((file) => world.upload(file)),
      repliesTo: replyTo && messageOf(replyTo),
      pingsAuthor: replyTo && !replyTo.silent,
      root: under && (messageOf(under).root ?? messageOf(under)),
    });
    return { channel: saying.channel, thread: channel.parent && !opensPost ? channel.id : undefined, id };
  }

  async function say(saying: DiscordSaying) {
    const said = write(saying);
    await acts.deliver("MESSAGE_CREATE", messageOf(said));
    return said;
  }

  /** Outside threads, a message's thread is the replies to it. */
  function thread(said: Said) {
    const rootOf = (message: Message) => message.root ?? message;
    const isIn = ({ channel, repliesTo }: Message) =>
      channel.id === (said.thread ?? said.id) || (repliesTo && rootOf(repliesTo) === rootOf(messageOf(said)));
    return botsMessages((message) => !message.onlyFor && isIn(message));
  }

  function botsMessages(wanted: (message: Message) => unknown) {
    return world.messages.filter((one) => one.author === world.bot && !one.deleted && wanted(one)).map(toSeen);
  }

  const chat: FakeChat = {
    env: { DISCORD_TOKEN: TOKEN, DISCORD_GUILD_IDS: guild.id, DISCORD_API_URL: `${world.url}/api` },
    settings: { discord: { guestRoleIds: [community ? guild.id : roles.guest] } },
    violations: world.violations,
    addPerson: (standing = "member") => addMember(guild, roles[standing]),
    addBot() {
      const id = addMember(guild);
      world.bots.add(id);
      return id;
    },
    addChannel,
    addForeignChannel: () => ({
      channel: publish("CHANNEL_CREATE", world.addChannel({ guild: foreignGuild })).id,
      user: addMember(foreignGuild),
    }),
    directChannel: (user) => world.directChannel(user).id,
    admit(user, id) {
      channelOf(id).overwrites.push({ id: user, allow: MAY.view });
      return acts.taken(publish("CHANNEL_UPDATE", channelOf(id)));
    },
    say,
    redeliver: (said) => acts.deliver("MESSAGE_CREATE", messageOf(said)),
    edit(said, text) {
      const message = messageOf(said);
      message.content = (/^(<@\d+> )*/.exec(message.content)?.[0] ?? "") + text;
      message.editedAt = Date.now();
      return acts.deliver("MESSAGE_UPDATE", message);
    },
    command: (invocation) => acts.answered(acts.slash(channelOf(invocation.channel), invocation)),
    click: (user, seen, label, values) => acts.click(user, messageOf(seen), label, values),
    react: (user, seen, emoji, on = true) => acts.react(user, messageOf(seen), emoji, on),
    save: (user, said) => acts.save(user, messageOf(said)),
    thread,
    whispers: (user) =>
      botsMessages(({ onlyFor, channel, repliesTo }) => onlyFor === user || (channel.recipient === user && !repliesTo)),
    posts: (id) => botsMessages(({ channel, onlyFor, repliesTo }) => channel.id === id && !onlyFor && !repliesTo),
    busyStates: (said) => messageOf(said).busy,
    permalink: (said) => `https://discord.com/channels/${guild.id}/${messageOf(said).channel.id}/${said.id}`,
    expel: async (user) => void guild.members.delete(user),
    accessTokenOf: (user) => `access-${user}`,
    rateLimit(posts) {
      server.faults.rateLimited = posts;
    },
    // What follows is a restart, which may well take longer than Discord remembers a nonce.
    async stallNextPost({ arrives }) {
      await new Promise<void>((came) => {
        server.faults.stall = { arrives, came };
      });
      for (const message of world.messages) message.nonce = undefined;
    },
    dropConnection: () => server.gateway.drop(),
    close: server.close,
  };

  return { ...chat, say, addChannel, write, world, server, acts, guild, roles, channelOf, messageOf };
}

export type FakeDiscord = Awaited<ReturnType<typeof fakeDiscord>>;
