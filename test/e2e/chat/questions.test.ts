import { beforeEach, describe, expect, it } from "vitest";
import { sql } from "../../../src/store/database.ts";
import { PLATFORMS } from "./platforms.ts";
import { useTeam } from "./team.ts";

const PARKING = "What does the parking permit cost?";
const LAPTOPS = "When are laptops replaced?";
const UNKNOWN = "Which airline is preferred for flights to Peru?";

describe.each(PLATFORMS)("questions on %s", (_name, open) => {
  const team = useTeam(open);
  let [asker, colleague, admin, channel] = ["", "", "", ""];
  beforeEach(() => {
    [asker, colleague, admin] = [team.chat.addPerson(), team.chat.addPerson(), team.chat.addPerson("admin")];
    channel = team.chat.addChannel();
  });

  it("answers a mention in its thread, with the source, its quote, a status and buttons", async () => {
    const reply = await team.ask(asker, channel, PARKING);
    expect(reply.text).toMatch(/40 euros a month\.? \[1\]/);
    expect(reply.text).toMatch(/\[1\] handbook\.md, Parking\s+The parking permit costs 40 euros a month\./);
    expect(reply.text).toContain("Quoted from the sources");
    expect(reply).toMatchObject({ buttons: ["👍", "👎"], pings: [] });
    await expect.poll(() => team.chat.busyStates(reply.said)).toEqual([true, false]);
    expect((await fetch(`${team.url}/readyz`)).status).toBe(200);
  });

  it("gives the same sources in a channel, in a DM, in private and on the command line", async () => {
    const replies = [
      await team.ask(asker, channel, LAPTOPS),
      await team.ask(asker, team.chat.directChannel(asker), LAPTOPS, { mention: false }),
      await team.command(asker, channel, "ask", { options: { question: LAPTOPS } }),
    ];
    for (const { text } of replies)
      expect(text).toMatch(/\[1\] handbook\.md, Laptops\s+Laptops are replaced every three years\./);
    expect((await team.app.ask(LAPTOPS)).outcome).toMatchObject({
      citations: [{ document: "handbook.md", heading: "Laptops" }],
    });
  });

  it("replies once however often a message is delivered", async () => {
    const said = await team.chat.say({ user: asker, channel, text: PARKING, mention: true });
    await team.chat.redeliver(said);
    await team.settled();
    await team.chat.redeliver(said);
    await team.settled();
    expect(team.chat.thread(said)).toMatchObject([{ before: [] }]);
  });

  it("ignores bots, and talk that is not for it, and stores none of that", async () => {
    const fromBot = await team.say({ user: team.chat.addBot(), channel, text: PARKING, mention: true });
    const unmentioned = await team.say({ user: asker, channel, text: PARKING });
    expect([...fromBot.replies, ...unmentioned.replies]).toEqual([]);
    expect(await team.query(sql`select from footnote.chat_events where event ->> 'channel' = ${channel}`)).toEqual([]);
  });

  it("gives an unknown workspace or guild nothing", async () => {
    const foreign = team.chat.addForeignChannel();
    expect((await team.say({ ...foreign, text: PARKING, mention: true })).replies).toEqual([]);
    expect(await team.query(sql`select from footnote.chat_events where event ->> 'user' = ${foreign.user}`)).toEqual(
      [],
    );
  });

  it("rewrites its reply when the question is edited", async () => {
    const { said } = await team.ask(asker, channel, PARKING);
    await team.chat.edit(said, LAPTOPS);
    await team.settled();
    const [reply, ...others] = team.chat.thread(said);
    expect(others).toEqual([]);
    expect(reply?.text).toContain("every three years");
    expect(reply?.text).not.toContain("40 euros");
  });

  it("explains itself when mentioned with no question", async () => {
    expect((await team.ask(asker, channel, "")).text).toContain("/kb ask QUESTION");
  });

  it("answers a follow-up in its thread without a mention, in the light of what came before", async () => {
    const { said } = await team.ask(asker, channel, "How many days of paid holiday do employees get?");
    await team.say({ user: colleague, channel, under: said, text: "+1" });
    const { said: followUp, replies } = await team.say({
      user: asker,
      channel,
      under: said,
      text: "What about contractors?",
    });
    expect(team.chat.busyStates(followUp)).toEqual([true, false]);
    expect(replies).toMatchObject([{ text: expect.stringContaining("Contractors get 10 days") }]);
  });

  it("leaves people who talk to each other in its thread alone", async () => {
    const { said: under } = await team.ask(asker, channel, PARKING);
    await team.say({ user: asker, channel, under, text: "thanks!" });
    await team.say({ user: asker, channel, under, mentionUser: colleague, text: LAPTOPS });
    await team.say({ user: colleague, channel, under, text: "Mine was replaced last spring." });
    await team.say({ user: asker, channel, under, text: "Was that laptop replaced after three years?" });
    expect(team.chat.thread(under)).toHaveLength(1);
    expect(await team.query(sql`select from footnote.chat_events where event ->> 'channel' = ${channel}`)).toHaveLength(
      1,
    );
  });

  it("reads someone else's thread to see what it is asked to answer", async () => {
    const { said: under } = await team.say({ user: colleague, channel, text: LAPTOPS });
    await team.say({ user: admin, channel, under, text: "No idea, sorry." });
    expect((await team.ask(asker, channel, "can you answer this?", { under })).text).toContain("every three years");
  });

  it("uses a question's file in that thread only", async () => {
    const files = [{ name: "offer.txt", content: "The signing bonus in this offer is 900 euros." }];
    const question = "What is the signing bonus?";
    const reply = await team.ask(asker, channel, question, { files });
    expect(reply.text).toContain("900 euros");
    expect((await team.ask(colleague, channel, question, { under: reply.said })).text).toContain("900 euros");
    expect((await team.ask(asker, channel, question)).text).not.toMatch(/900|offer\.txt/);
    expect(await team.documents()).not.toContain("offer.txt");
  });

  it("still answers when a question's file can't be read, and says so", async () => {
    const { text } = await team.ask(asker, channel, PARKING, { files: [{ name: "photo.png", content: "PNG" }] });
    expect(text).toContain("40 euros");
    expect(text).toContain("photo.png is not a kind of file that can be read");
  });

  it("answers unmentioned questions where that is on, and only when it has a good answer", async () => {
    await team.command(admin, channel, "channel", { options: { unmentioned: "on" } });
    const known = await team.say({ user: asker, channel, text: PARKING });
    const unknown = await team.say({ user: asker, channel, text: UNKNOWN });
    const statement = await team.say({ user: asker, channel, text: "The parking permit costs too much." });
    expect(known.replies).toMatchObject([{ text: expect.stringContaining("40 euros") }]);
    const greeting = await team.say({ user: asker, channel, text: "hello?" });
    expect([...unknown.replies, ...statement.replies, ...greeting.replies]).toEqual([]);
    expect(team.chat.busyStates(unknown.said)).toEqual([]);
  });

  it("names the nearest documents when it refuses, and calls the experts once when asked to", async () => {
    await team.command(admin, channel, "channel", { options: { experts: `<@${colleague}>` } });
    const refusal = await team.ask(asker, channel, "Which Lisbon hotel has valet parking for Tesla trucks?");
    expect(refusal.text).toContain("Nearest documents: handbook.md");
    await team.privately(asker, () => team.chat.click(asker, refusal, "Ask a person"));
    const again = await team.privately(admin, () => team.chat.click(admin, refusal, "Ask a person"));
    expect(again.text).toContain("called already");
    await team.say({ user: asker, channel, under: refusal.said, text: "Did anyone see this?" });
    const [, call, ...more] = team.chat.thread(refusal.said);
    expect(call?.pings).toContain(colleague);
    expect(more).toEqual([]);
  });

  it("says so when a channel has no experts to call", async () => {
    const refusal = await team.ask(asker, channel, UNKNOWN);
    expect((await team.privately(asker, () => team.chat.click(asker, refusal, "Ask a person"))).text).toContain(
      "/kb channel experts:",
    );
  });

  it("tells the asker why when it may not post, and takes its sign of life off", async () => {
    const closed = team.chat.addChannel({ botMayPost: false });
    const said = await team.chat.say({ user: asker, channel: closed, text: PARKING, mention: true });
    await team.settled();
    expect(team.chat.whispers(asker)).toMatchObject([{ text: expect.stringMatching(/^I can't /) }]);
    await expect.poll(() => team.chat.busyStates(said).at(-1)).not.toBe(true);
  });

  it("tells the asker why when it may not read the thread that it is pointed at", async () => {
    const closed = team.chat.addChannel({ botMayRead: false });
    const under = await team.chat.say({ user: colleague, channel: closed, text: PARKING });
    await team.say({ user: asker, channel: closed, under, text: "can you answer this?", mention: true });
    expect([...team.chat.thread(under), ...team.chat.whispers(asker)]).toMatchObject([
      { text: expect.stringMatching(/^I can't /) },
    ]);
  });

  it("waits out a rate limit", async () => {
    team.chat.rateLimit(2);
    expect((await team.ask(asker, channel, PARKING)).text).toContain("40 euros");
  });

  it("shows untrusted text as written, and pings nobody", async () => {
    const words = `Zebrafish badges: mail a@b.co, see https://example.com/a_(b), *not bold*, <!channel> @everyone <@${colleague}> [x](y) & so on.`;
    await team.app.add("a<b>.txt", words);
    const reply = await team.ask(asker, channel, "zebrafish badges?");
    expect(reply.text.split(words)).toHaveLength(3);
    expect(reply.text).toContain("[1] a<b>.txt");
    expect(reply.pings).toEqual([]);
  });

  it("keeps one vote a person: changed by the next, and withdrawn with its reaction", async () => {
    const reply = await team.ask(asker, channel, PARKING);
    const votes = async (act: Promise<void>) => {
      await act;
      await team.settled();
      const rows = await team.query<{ vote: string }>(sql`
        select vote from footnote.votes v join footnote.answers a on a.id = answer_id
        where a.asker like ${`%${asker}`} and vote is not null order by vote`);
      return rows.map(({ vote }) => vote);
    };
    expect(await votes(team.chat.click(asker, reply, "👍"))).toEqual(["up"]);
    expect(await votes(team.chat.click(asker, reply, "👎"))).toEqual(["down"]);
    expect(await votes(team.chat.react(colleague, reply, "🎉"))).toEqual(["down"]);
    expect(await votes(team.chat.react(colleague, reply, "👍🏽"))).toEqual(["down", "up"]);
    expect(await votes(team.chat.react(colleague, reply, "👎"))).toEqual(["down", "down"]);
    expect(await votes(team.chat.react(colleague, reply, "👍🏽", false))).toEqual(["down", "down"]);
    expect(await votes(team.chat.react(colleague, reply, "👎", false))).toEqual(["down"]);
  });

  it("logs no question and no document's text", () => {
    expect(team.logs()).toContain("answered");
    expect(team.logs()).not.toMatch(/parking|laptop|xoxb/i);
  });
});
