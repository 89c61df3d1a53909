import { describe, expect, it } from "vitest";
import { notice } from "../../../src/bot/cards/card.ts";
import { KIND, MAY } from "../../fakes/discord/world.ts";
import { connected, loopback } from "./connected.ts";

describe("Discord's messages", () => {
  it("are for the bot when they mention it or its own role, and not for @everyone or another role of its", async () => {
    const { discord, user, channel, connect } = await loopback();
    const { bot, member } = discord.roles;
    discord.guild.members.get(discord.world.bot)?.push(member);
    const { events } = await connect();
    for (const mention of [
      `<@${discord.world.bot}>,`,
      `<@!${discord.world.bot}>`,
      `<@&${bot}>`,
      "@everyone",
      `<@&${member}>`,
    ]) {
      await discord.say({ user, channel, text: `${mention} why?` });
    }
    expect(events).toMatchObject([
      { to: "bot", text: "why?" },
      { to: "bot", text: "why?" },
      { to: "bot", text: "why?" },
      { to: "room", text: "@everyone why?" },
      { to: "others", text: "@Staff why?" },
    ]);
  });

  it("speak to the author of the message that they reply to", async () => {
    const { discord, user, channel, events, reply } = await connected();
    const question = await discord.say({ user: discord.addPerson(), channel, text: "Where is it?" });
    const [answer = question] = await reply({ channel }, notice("Here."));
    await discord.say({ user, channel, text: "Why?", replyTo: { ...question, silent: true } });
    await discord.say({ user, channel, text: "Why?", replyTo: answer });
    expect(events.slice(1)).toMatchObject([
      { to: "others", repliesTo: { text: "Where is it?", author: "person" } },
      { to: "bot", repliesTo: { author: "this-bot" } },
    ]);
  });

  it("lose Discord's markup, and keep their files' own names", async () => {
    const { discord, user, channel, events } = await connected();
    const text = `<#${channel}> <:party:12> <t:86400:R> <https://a.example/b> <@!${user}>`;
    await discord.say({ user, channel, text, files: [{ name: "Отчёт 2.pdf", content: "" }] });
    expect(events).toMatchObject([
      {
        text: `#general :party: 1970-01-02T00:00:00.000Z https://a.example/b <@${user}>`,
        files: [{ name: "Отчёт 2.pdf" }],
      },
    ]);
  });

  it("belong to the parent in threads and forum posts, and to a room of their own in private threads and DMs", async () => {
    const { discord, user, channel, events, platform } = await connected();
    const forum = discord.addChannel({ type: KIND.forum });
    const [hidden, direct] = [
      discord.addChannel({ type: KIND.privateThread, parent: channel }),
      discord.directChannel(user),
    ];
    const first = await discord.say({ user, channel, text: "a" });
    await discord.say({ user, channel, under: first, text: "b" });
    const post = await discord.say({ user, channel: forum, title: "Is there a gym?", text: "I am new." });
    await discord.say({ user, channel: forum, under: post, text: "c" });
    await discord.say({ user, channel: hidden, text: "d" });
    await discord.say({ user, channel: direct, text: "e" });
    expect(events).toMatchObject([
      { channel, thread: undefined },
      { channel, thread: first.id },
      { channel: forum, thread: undefined, text: "Is there a gym?\n\nI am new." },
      { channel: forum, thread: post.id },
      { channel: hidden, thread: "private" },
      { channel: direct, thread: direct, to: "bot" },
    ]);

    const threads = await Promise.all(
      events.map((event) => (event.kind === "message" ? platform.readThread(event) : [])),
    );
    const [inThread, inPost] = [
      ["a", "b"],
      ["Is there a gym?\n\nI am new.", "c"],
    ];
    expect(threads.map((thread) => thread.map(({ text }) => text))).toEqual([
      inThread,
      inThread,
      inPost,
      inPost,
      ["d"],
      ["e"],
    ]);
    expect(await platform.permalink(post)).toBe(discord.permalink(post));
  });

  it("are read page by page in a long thread", async () => {
    const { discord, user, channel, platform } = await connected();
    const under = discord.write({ user, channel, text: "0" });
    for (let i = 1; i < 250; i++) discord.write({ user, channel, under, text: String(i) });
    expect((await platform.readThread(under)).map(({ text }) => Number(text))).toEqual([...Array(250).keys()]);
  });

  it("count as edited in a DM from before a restart, but not when an old edit is announced again", async () => {
    const { discord, user, connect } = await loopback();
    const said = discord.write({ user, channel: discord.directChannel(user), text: "old" });
    const { events } = await connect();
    await discord.edit(said, "new");
    await discord.acts.deliver("MESSAGE_UPDATE", Object.assign(discord.messageOf(said), { editedAt: 1 }));
    expect(events).toMatchObject([{ id: said.id, text: "new", editedAt: expect.any(Number) }]);
  });

  it("are voted on with any skin tone, in a DM from before a restart too", async () => {
    const { discord, user, connect } = await loopback();
    const channel = discord.directChannel(user);
    const message = discord.messageOf(discord.write({ user: discord.world.bot, channel, text: "An answer." }));
    const { events } = await connect();
    for (const emoji of ["👍🏿", "👎🏻", "👍\ufe0f", "👌🏽"]) await discord.acts.react(user, message, emoji, true);
    expect(events).toMatchObject(["up", "down", "up"].map((vote) => ({ vote, message: { channel, id: message.id } })));
  });

  it("are recorded after all when the database was away at first", async () => {
    const { discord, user, channel, connect } = await loopback();
    const failures = [new Error("The database is away.")];
    const { events } = await connect(async () => {
      for (const failure of failures.splice(0)) throw failure;
    });
    await discord.say({ user, channel, text: "first", mention: true });
    await expect.poll(() => events).toMatchObject([{ text: "first" }]);
  });

  it("arrive late when they were sent while the connection was down", async () => {
    const { discord, user, channel, events } = await connected();
    await Promise.all([discord.dropConnection(), discord.say({ user, channel, text: "meanwhile", mention: true })]);
    expect(events).toMatchObject([{ text: "meanwhile" }]);
  });
});

describe("a mention from while the bot had no session", () => {
  it("is taken up at the start, unless it is old, has its reply, or is where the bot is not to look", async () => {
    const { discord, user, channel, connect } = await loopback();
    const mention = (text: string, more: object = {}) => discord.write({ user, channel, text, mention: true, ...more });
    const old = discord.messageOf(mention("old"));
    old.id = String(BigInt(old.id) - (3_700_000n << 22n));
    const before = await connect();
    const under = await discord.say({ user, channel, text: "answered in a thread", mention: true });
    await before.reply(under, notice("Yes."));
    await before.reply(mention("answered in place", { under }), notice("Yes."), "another");
    await before.adapter.stop().then(before.adapter.close);

    mention("in a thread", { under });
    mention("in a channel");
    mention("in a post", { channel: discord.addChannel({ type: KIND.forum }), title: "Title" });
    mention("not for the bot?", { mention: false });
    mention("from a bot", { user: discord.addBot() });
    const unread = [discord.addForeignChannel(), { channel: discord.addChannel({ botLacks: MAY.readHistory }) }];
    for (const place of unread) mention("out of bounds", place);
    const { events } = await connect();
    await discord.say({ user, channel, text: "live" });

    expect(events).toMatchObject([
      { text: "in a thread", to: "bot", channel, thread: under.id },
      { text: "in a channel", to: "bot", channel, thread: undefined },
      { text: "Title\n\nin a post", to: "bot" },
      { text: "live" },
    ]);
    expect(discord.server.calls.filter(({ path }) => unread.some((place) => path.includes(place.channel)))).toEqual([]);
  });
});

describe("who is served on Discord", () => {
  it("is nobody from another server, there or in a DM", async () => {
    const { discord, events } = await connected();
    const { user, channel: foreign } = discord.addForeignChannel();
    for (const channel of [foreign, discord.directChannel(user)]) {
      const said = await discord.say({ user, channel, text: "Hello?", mention: true });
      await discord.command({ user, channel, name: "list" });
      await discord.acts.react(user, discord.messageOf(said), "👍", true);
    }
    expect(events).toEqual([]);
    expect(discord.server.calls.filter(({ method }) => method === "POST")).toEqual([]);
  });

  it("depends on the roles that came with the latest event", async () => {
    const { discord, user, channel, platform } = await connected();
    const standings = [];
    for (const role of [discord.roles.member, discord.roles.guest, discord.roles.admin]) {
      discord.guild.members.set(user, [role]);
      await discord.say({ user, channel, text: "Hello" });
      standings.push((await platform.person(user, discord.directChannel(user)))?.standing);
    }
    expect(standings).toEqual(["member", "guest", "admin"]);
  });

  it("follows who can view a channel, or the parent of a private thread", async () => {
    const { discord, user, channel, connect } = await loopback();
    const shared = discord.addChannel({ shared: true });
    const channels = [
      channel,
      shared,
      discord.addChannel({ private: true, members: [user] }),
      discord.addChannel({ private: true, members: [discord.addPerson("guest")] }),
      discord.addChannel({ type: KIND.privateThread, parent: channel }),
      discord.addChannel({ type: KIND.privateThread, parent: shared }),
      "404",
    ];
    const { platform } = await connect();
    const rooms = await Promise.all(channels.map(platform.room));
    expect(rooms.map(({ kind, outsiders }) => `${kind}${outsiders ? " with outsiders" : ""}`)).toEqual([
      "open",
      "open with outsiders",
      "private",
      "private with outsiders",
      "private",
      "private with outsiders",
      "private with outsiders",
    ]);
  });

  it("is guests and admins alone where @everyone is the public", async () => {
    const { discord, user, channel, connect } = await loopback({ community: true });
    const admin = discord.addPerson("admin");
    const channels = [
      channel,
      ...[discord.roles.member, discord.roles.admin].map((role) =>
        discord.addChannel({ private: true, members: [role] }),
      ),
    ];
    const { platform } = await connect();
    expect(await Promise.all([user, admin].map((id) => platform.person(id, channel)))).toMatchObject([
      { standing: "guest" },
      { standing: "admin" },
    ]);
    expect((await Promise.all(channels.map(platform.room))).map(({ outsiders }) => outsiders)).toEqual([
      true,
      true,
      false,
    ]);
  });

  it("is the holders of the team's roles, and nobody else, where those are listed", async () => {
    const { discord, user, channel, configWith, newAdapter } = await loopback({ community: true });
    const visitor = discord.addPerson("guest");
    const channels = [channel, discord.addChannel({ private: true, members: [discord.roles.member] })];
    const adapter = newAdapter(configWith({ guestRoleIds: [], memberRoleIds: [discord.roles.member] }));
    await adapter.start();
    const people = await Promise.all([user, visitor].map((id) => adapter.platform.person(id, channel)));
    expect(people).toMatchObject([{ standing: "member" }, { standing: "guest" }]);
    expect(await Promise.all(channels.map(adapter.platform.room))).toMatchObject([
      { outsiders: true },
      { outsiders: false },
    ]);
  });
});
