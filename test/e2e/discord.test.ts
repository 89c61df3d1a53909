import { beforeEach, describe, expect, it } from "vitest";
import { fakeDiscord } from "../fakes/discord/fake-discord.ts";
import { KIND } from "../fakes/discord/world.ts";
import { useTeam } from "./chat/team.ts";

const PARKING = "What does the parking permit cost?";
const ANSWER = { text: expect.stringContaining("40 euros") };

describe("Discord without the Message Content intent", () => {
  const team = useTeam(() => fakeDiscord({ contentIntent: false }));
  let [user, channel] = ["", ""];
  beforeEach(() => {
    [user, channel] = [team.chat.addPerson(), team.chat.addChannel()];
  });

  async function say(saying: Parameters<typeof team.chat.say>[0]) {
    const said = await team.chat.say(saying);
    await team.settled();
    return team.chat.thread(said);
  }

  it("says at the start what the intent would add", () => {
    expect(team.logs()).toContain("without the Message Content intent, which adds follow-ups without a mention");
  });

  it("warns that answering unmentioned questions needs the intent", async () => {
    const { text } = await team.command(team.chat.addPerson("admin"), channel, "channel", {
      options: { unmentioned: "on" },
    });
    expect(text).toContain("Saved, but Discord hides unmentioned messages");
  });

  it("answers mentions, DMs, and commands in a DM", async () => {
    const direct = team.chat.directChannel(user);
    expect([
      await team.ask(user, channel, PARKING),
      await team.ask(user, direct, PARKING, { mention: false }),
      await team.command(user, direct, "ask", { options: { question: PARKING } }),
    ]).toMatchObject([ANSWER, ANSWER, ANSWER]);
  });

  it("answers in place in forum posts and private threads", async () => {
    for (const traits of [{ type: KIND.forum }, { type: KIND.privateThread, parent: channel }]) {
      expect(
        await say({ user, channel: team.chat.addChannel(traits), title: "Parking", text: PARKING, mention: true }),
      ).toMatchObject([ANSWER]);
    }
  });

  it("keeps the context for a follow-up that replies to its answer, and is blind to one that doesn't", async () => {
    const answer = await team.ask(user, channel, "How many days of paid holiday do employees get?");
    const followUp = { user, channel, under: answer.said, text: "What about contractors?" };
    expect(await say(followUp)).toHaveLength(1);
    expect((await say({ ...followUp, replyTo: answer }))[1]?.text).toContain("Contractors get 10 days");
  });

  it("says why when it is pointed at words that it can't see", async () => {
    const question = await team.chat.say({ user: team.chat.addPerson(), channel, text: PARKING });
    for (const pointing of [{ under: question }, { replyTo: question }]) {
      const [reply] = await say({ user, channel, text: "can you answer this?", mention: true, ...pointing });
      expect(reply?.text).toContain("Put the question in your message to me");
    }
  });

  it("says what to do when a mention of its role comes blank", async () => {
    const [reply] = await say({ user, channel, text: `<@&${team.chat.roles.bot}> ${PARKING}` });
    expect(reply?.text).toContain("You mentioned my role");
  });

  it("saves the chosen message of a thread, and counts those that it couldn't read", async () => {
    const under = await team.chat.say({ user, channel, text: "Where are the bulbs?" });
    const said = await team.chat.say({ user, channel, under, text: "The bulbs are in cupboard 7." });
    expect((await team.privately(user, () => team.chat.save(user, said))).text).toMatch(
      /added.*1 message had no text/s,
    );
  });

  it("replies in the thread that a question already has (error 160004)", async () => {
    const said = team.chat.write({ user, channel, text: PARKING, mention: true });
    team.chat.world.startThread(team.chat.messageOf(said), "Begun by another bot");
    await team.chat.redeliver(said);
    await team.settled();
    expect(team.chat.thread(said)).toMatchObject([ANSWER]);
    expect(team.chat.server.calls.map(({ refusal }) => refusal)).toContain(160004);
  });

  it("answers again after Discord has forgotten its session, also what was asked meanwhile, and each once", async () => {
    const earlier = await team.ask(user, channel, PARKING);
    const back = team.chat.server.gateway.drop({ resumable: false });
    const meanwhile = team.chat.write({ user, channel, text: PARKING, mention: true });
    await back;
    expect(await team.ask(user, channel, PARKING)).toMatchObject(ANSWER);
    expect([earlier.said, meanwhile].map(team.chat.thread)).toMatchObject([[ANSWER], [ANSWER]]);
  });

  it("stops cleanly while it is trying to reconnect", async () => {
    const { gateway } = team.chat.server;
    gateway.close();
    await expect.poll(team.logs).toContain('"status":503,"msg":"gateway error"');
    expect(await team.stop("SIGTERM")).toBe(0);
  });
});
