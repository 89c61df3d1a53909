import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { sql } from "../../../src/store/database.ts";
import { type ModelServer, modelServer, reply } from "../../fakes/model-server.ts";
import { answerWith, understands } from "../../support/drafts.ts";
import { PLATFORMS } from "./platforms.ts";
import { useTeam } from "./team.ts";

const PARKING = "What does the parking permit cost?";
const DAILY_TOKENS = 1_000_000;

let model: ModelServer;
beforeAll(async () => {
  model = await modelServer();
});
afterAll(() => model.close());

describe.each(PLATFORMS)("with a language model, on %s", (_name, open) => {
  const team = useTeam(open, {
    env: () => model.env("anthropic"),
    settings: { limits: { questionsPerHour: 3, filesPerDay: 1, dailyTokens: DAILY_TOKENS } },
  });
  let [asker, channel] = ["", ""];
  beforeEach(() => {
    [asker, channel] = [team.chat.addPerson(), team.chat.addChannel()];
    model.reset();
    answerWith(model, [
      { text: "A parking permit costs 40 euros a month.", quote: "The parking permit costs 40 euros a month." },
    ]);
  });

  it("posts a verified answer above the source's own words", async () => {
    const { text } = await team.ask(asker, channel, PARKING);
    expect(text).toMatch(
      /A parking permit costs 40 euros a month\. \[1\].*The parking permit costs 40 euros.*Verified/s,
    );
    expect(model.requests).toHaveLength(2);
    expect(model.faults).toEqual([]);
  });

  it("gives the model the thread for a follow-up, and shows how that was understood", async () => {
    const { said: under } = await team.ask(asker, channel, "When is the parking permit issued?");
    model.on("understand", understands(PARKING));
    const { replies } = await team.say({ user: asker, channel, under, text: "and what does it cost?" });
    expect(model.requestsFor("understand").at(-1)?.prompt).toContain("When is the parking permit issued?");
    expect(replies).toMatchObject([{ text: expect.stringContaining(`Understood as: ${PARKING}`) }]);
  });

  it("takes the next words as the reply when it has asked a question back", async () => {
    const { said: under } = await team.ask(asker, channel, PARKING);
    model.next("understand", understands(undefined, { clarify: { question: "Which one?", subjects: [1, 2] } }));
    const back = await team.ask(asker, channel, "and the other?", { under });
    expect(back).toMatchObject({ text: expect.stringContaining("Which one?"), buttons: [] });
    model.on("understand", understands(PARKING));
    expect((await team.say({ user: asker, channel, under, text: "parking" })).replies).toMatchObject([
      { text: expect.stringContaining("40 euros") },
    ]);
  });

  it("quotes when the provider fails", async () => {
    model.on("draft", reply.status(401));
    expect((await team.ask(asker, channel, PARKING)).text).toMatch(/40 euros.*Quoted from the sources/s);
  });

  it("limits each person's questions and files, politely", async () => {
    for (let i = 0; i < 3; i++) expect((await team.ask(asker, channel, PARKING)).text).toContain("40 euros");
    expect((await team.ask(asker, channel, PARKING)).text).toMatch(/^Sorry, .* 3 questions an hour/);
    expect((await team.ask(team.chat.addPerson(), channel, PARKING)).text).toContain("40 euros");
    await team.query(sql`update footnote.allowances set used_at = used_at - interval '61 minutes'`);
    expect((await team.ask(asker, channel, PARKING)).text).toContain("40 euros");

    expect((await team.add(asker, channel, { name: "a.txt", content: "One." })).text).toContain("added");
    expect((await team.add(asker, channel, { name: "b.txt", content: "Two." })).text).toContain("1 file a day");
  });

  it("quotes once the team's budget is spent, until the next day", async () => {
    await team.query(sql`update footnote.spending set tokens = ${DAILY_TOKENS - 1}`);
    expect((await team.ask(asker, channel, PARKING)).text).toContain("Verified");
    model.requests.length = 0;
    expect((await team.ask(asker, channel, PARKING)).text).toMatch(/40 euros.*budget for today is used up.*Quoted/s);
    expect(model.requests).toEqual([]);
    await team.query(sql`update footnote.spending set day = day - 1`);
    expect((await team.ask(asker, channel, PARKING)).text).toContain("Verified");
  });
});
