import { describe, expect, it } from "vitest";
import { type Card, notice } from "../../../src/bot/cards/card.ts";
import type { Interaction } from "../../../src/bot/events.ts";
import { KIND, MAY } from "../../fakes/discord/world.ts";
import { connected, loopback } from "./connected.ts";

const LONG = notice("A sentence of the answer. ".repeat(100));
const CHARTED: Card = {
  ...notice("Sales rose."),
  chart: { kind: "bar", title: "Sales", labels: ["May", "June"], series: [{ name: "Sales", values: [1, 2] }] },
};

describe("a reply on Discord", () => {
  it("begins a thread that is named after the question", async () => {
    const { discord, user, channel, reply } = await connected();
    const said = await discord.say({ user, channel, text: `Is there\na gym? ${"😀".repeat(60)}`, mention: true });
    expect(await reply(said, notice("Yes."))).toMatchObject([{ channel, thread: said.id }]);
    expect(discord.channelOf(said.id).name).toMatch(/^Is there a gym\? 😀+…$/u);
  });

  it("goes into the thread that the message already has (error 160004)", async () => {
    const { discord, user, channel, reply } = await connected();
    const said = await discord.say({ user, channel, text: "Is there a gym?", mention: true });
    discord.world.startThread(discord.messageOf(said), "Begun a moment ago");
    expect(await reply(said, notice("Yes."))).toMatchObject([{ thread: said.id }]);
    expect(discord.server.calls.map(({ refusal }) => refusal)).toContain(160004);
    expect(discord.thread(said)).toMatchObject([{ text: "Yes." }]);
  });

  it.each([
    ["in a thread", {}, true],
    ["in a forum post", { type: KIND.forum }, true],
    ["in place in a voice channel's chat", { type: KIND.voice }, false],
    ["in place where it may not begin threads", { botLacks: MAY.startThreads }, false],
    ["in place where it may not speak in threads", { botLacks: MAY.sendInThreads }, false],
  ])("stands %s, where a later process finds it and no other", async (_where, traits, inThread) => {
    const { discord, user, reply, platform, connect } = await connected();
    const said = await discord.say({ user, channel: discord.addChannel(traits), text: "Why?", mention: true });
    await platform.markBusy(said, true);
    const [first, second] = [await reply(said, LONG, "first"), await reply(said, notice("Experts!"), "second")];
    expect(first.map(({ thread }) => thread)).toEqual(Array(2).fill(inThread ? said.id : undefined));
    expect(discord.thread(said).map(({ pings }) => pings)).toEqual([[], [], []]);
    expect(discord.busyStates(said)).toEqual([true]);

    const { channel, content } = discord.messageOf(second[0] ?? said);
    for (let i = 0; i < 120; i++) discord.world.addMessage({ channel, author: user, content });
    const later = (await connect()).platform;
    expect(await Promise.all(["first", "second", "third"].map((id) => later.findReply(said, id)))).toEqual([
      first,
      second,
      [],
    ]);
  });

  it("can stand in a channel by itself, and be found there", async () => {
    const { discord, channel, reply, platform } = await connected();
    const posted = await reply({ channel }, notice("This week's digest."));
    expect(discord.posts(channel)).toMatchObject([{ text: "This week's digest." }]);
    expect(await platform.findReply({ channel }, "reply")).toEqual(posted);
  });

  it("is posted once when Discord's answer is lost and the client tries again", async () => {
    const { discord, user, channel, reply } = await connected();
    const said = await discord.say({ user, channel, text: "Why?", mention: true });
    discord.server.faults.badGateway = 1;
    await reply(said, notice("Because."));
    expect(discord.thread(said)).toHaveLength(1);
  });

  it("can be posted anew for an edit, just after it was deleted", async () => {
    const { discord, user, channel, reply, platform } = await connected();
    const said = await discord.say({ user, channel, text: "Why?", mention: true });
    const [posted = said] = await reply(said, notice("First."));
    await platform.delete(posted);
    await platform.delete(posted);
    await reply(said, notice("Second."), "reply", 1);
    expect(discord.thread(said)).toMatchObject([{ text: "Second." }]);
  });

  it("has its chart as a picture where that is allowed, and loses it when rewritten in an archived thread", async () => {
    const { discord, user, channel, reply, platform } = await connected();
    const said = await discord.say({ user, channel, text: "Sales?", mention: true });
    const bare = await discord.say({ user, channel: discord.addChannel({ botLacks: MAY.attach }), text: "Sales?" });
    const [[posted = said]] = [await reply(said, CHARTED), await reply(bare, CHARTED, "other")];
    expect([...discord.thread(said), ...discord.thread(bare)]).toMatchObject([{ hasChart: true }, { hasChart: false }]);

    discord.channelOf(said.id).archived = true;
    const [part] = await platform.render(notice("No chart."));
    await platform.edit(posted, part, { replyId: "reply", part: 0 });
    expect(discord.thread(said)).toMatchObject([{ text: "No chart.", hasChart: false }]);
  });
});

describe("a private reply on Discord", () => {
  it("is promised only once the command is recorded, and waits for that promise", async () => {
    const { discord, user, channel, connect } = await loopback();
    let whispering = Promise.resolve();
    const { platform } = await connect(async (event) => {
      const parts = await platform.render(notice("At once."));
      expect([...discord.world.interactions.values()].map(({ acknowledgedAt }) => acknowledgedAt)).toEqual([undefined]);
      whispering = platform.whisper(event as Interaction, parts);
    });
    await discord.command({ user, channel, name: "list" });
    await whispering;
    expect(discord.whispers(user)).toMatchObject([{ text: "At once." }]);
    expect(discord.server.calls.filter(({ refusal }) => refusal)).toEqual([]);
  });

  it("is promised in time even while the database is slow", async () => {
    const { discord, user, channel, connect } = await loopback();
    const { events } = await connect(() => expect.poll(() => interaction.acknowledgedAt).toBeDefined());
    const interaction = discord.acts.slash(discord.channelOf(channel), { user, name: "list" });
    await expect.poll(() => events).toHaveLength(1);
  });

  it("comes from the stored token after a restart, in as many messages as it takes", async () => {
    const { discord, user, channel, events, adapter, connect } = await connected();
    await discord.command({ user, channel, name: "list" });
    await adapter.stop().then(adapter.close);
    const { platform } = await connect();
    await platform.whisper(JSON.parse(JSON.stringify(events[0])), await platform.render(LONG));
    expect(discord.whispers(user).map((seen) => discord.messageOf(seen).onlyFor)).toEqual([user, user]);
  });

  it("moves to one message in a DM when the token expires", async () => {
    const { discord, user, channel, events, platform } = await connected();
    await discord.command({ user, channel, name: "list" });
    const event = events[0] as Interaction;
    const progress = platform.progress({ ...event, handle: { ...event.handle, at: "0" } });
    await progress.show(await platform.render(notice("1 of 3")));
    for (const interaction of discord.world.interactions.values()) interaction.expired = true;
    for (const words of ["2 of 3", "Done."]) await progress.show(await platform.render(notice(words)));
    expect(discord.posts(discord.directChannel(user))).toMatchObject([{ text: "Done.", before: ["2 of 3"] }]);
  });

  it("is given up, and not tried for ever, for someone whose DMs are closed", async () => {
    const { discord, user, channel, platform } = await connected();
    discord.world.closedDms.add(user);
    await platform.whisper({ user, channel }, await platform.render(notice("Hello.")));
    expect(discord.server.calls.at(-1)?.refusal).toBe(50007);
  });
});
