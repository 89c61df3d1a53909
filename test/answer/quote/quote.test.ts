import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { OPERATOR } from "../../../src/access/audience.ts";
import { closestTo } from "../../../src/answer/closest.ts";
import { anyRelevant } from "../../../src/answer/quote/support.ts";
import { startWork } from "../../../src/answer/work.ts";
import { messageOf } from "../../../src/errors.ts";
import { interpret } from "../../../src/search/interpret.ts";
import { search } from "../../../src/search/search.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { DOCUMENTS } from "./documents.ts";

const { KB_CACHE_DIR, HF_ENDPOINT } = process.env;
const LOCAL = { KB_EMBEDDINGS: "local", KB_RERANKER: "local", KB_CACHE_DIR, HF_ENDPOINT };

describe.for([
  { models: "no models", env: {} },
  { models: "the local models", env: LOCAL },
])("quoting with $models", ({ env }) => {
  let app: TestApp;
  let unavailable: string | undefined;

  beforeAll(async () => {
    app = await testApp(env);
    const { embedder, reranker } = app.models;
    await Promise.all([embedder?.embed(["a"], "question"), reranker?.score("a", ["b"])]).catch((error) => {
      if (!/can't be downloaded/.test(messageOf(error))) throw error;
      unavailable = messageOf(error);
    });
    if (!unavailable) for (const [name, text] of Object.entries(DOCUMENTS)) await app.add(name, text);
  }, 600_000);
  beforeEach(({ skip }) => skip(unavailable !== undefined, unavailable));
  afterAll(() => app.close());

  const ask = async (text: string, ...earlier: string[]) =>
    (await app.ask(text, { history: earlier.map((content) => ({ role: "user", content })) })).outcome;

  test("the sentence that answers is quoted, cited and sure", async () => {
    const quote = expect.stringContaining("Full-time employees get 27 days of vacation a year.");
    expect(await ask("How many vacation days do full-time employees get?")).toMatchObject({
      status: "quoted",
      text: quote,
      citations: [{ n: 1, document: "handbook.md", heading: "Vacation", quote }],
      confident: true,
    });
  });

  test("a sentence that begins with “It” comes with the one before", async () => {
    expect((await ask("How many weeks does a sabbatical last?")).text).toBe(
      "A sabbatical can be taken every five years. It lasts six weeks. [1]",
    );
  });

  test("and does so when that one ends the passage before", async () => {
    expect(await ask("How many kilograms can be carried as a load?")).toMatchObject({
      text: "The heavy frames are lifted with the blue hoist by the door. [1]\n\nIt can carry a load of 250 kilograms at the most. [2]",
      citations: [{ document: "workshop.md" }, { document: "workshop.md" }],
    });
  });

  test("of those two, the closest is the one with the question's words", async () => {
    const question = { text: "How many kilograms can be carried as a load?", history: [], audience: OPERATOR };
    const work = startWork({ ...question, origin: { surface: "test" } }, app);
    expect(await closestTo(question, await work.find(question), work)).toMatchObject({
      n: 1,
      quote: expect.stringContaining("250"),
    });
  });

  test("a sentence is added for the part of the question that the best one leaves open", async () => {
    expect((await ask("Are relocation costs repaid to recruits who move from abroad with pets?")).text).toMatch(
      /^Relocation costs are repaid.* … Pets travel at their owner's expense\. \[1\]$/,
    );
  });

  test("a row is shown with its columns' names, and cited with its header", async () => {
    expect(await ask("What is the home office amount?")).toMatchObject({
      text: "**Home office** — Amount: €450 once · Who can have it: Office staff [1]",
      citations: [{ quote: "| Benefit | Amount | Who can have it |\n…\n| Home office | €450 once | Office staff |" }],
    });
  });

  test("steps come whole, with their lead-in", async () => {
    expect((await ask("What if my laptop is stolen?")).text).toBe(
      "If your laptop is lost or stolen:\n\n1. Call the security desk.\n2. Change your password. [1]",
    );
  });

  test("an item with no lead-in comes under its heading", async () => {
    expect((await ask("Is consulting for a competitor allowed?")).text).toBe(
      "**Not allowed**\n\nConsulting for a competitor. [1]",
    );
  });

  test("a command comes as code, with its mark outside", async () => {
    expect((await ask("How do I restore a backup?")).text).toBe(
      "Restore a backup with this command:\n\n```sh\nrestore --from tape[1]\n```\n\n[1]",
    );
  });

  test("a question in a document is never the answer, and is shown only if its answer needs it", async () => {
    expect((await ask("Where do we keep the spare bulbs?")).text).toBe("Spare bulbs are kept in cupboard 7. [1]");
    expect((await ask("Can I bring my dog?")).text).toBe("Can I bring my dog? No. [1]");
  });

  test("a document's own marks, links and markup stay text", async () => {
    expect((await ask("Where is the wiki?")).text).toBe(
      "The wiki is at `https://wiki.example.com` and is edited with \\*stars\\* by @everyone. [1]",
    );
  });

  test.for([
    ["Within how many days may a bicycle be returned in Norway?", "refunds-norway.md", "45"],
    ["Within how many days may a bicycle be returned in France?", "refunds-france.md", "14"],
    ["Where may a bicycle be returned within 45 days?", "refunds-norway.md", "45"],
  ])("“%s” cites the policy that the number came from", async ([question, document, days]) => {
    expect(await ask(question)).toMatchObject({
      text: expect.stringContaining(days),
      citations: [{ document }],
      notes: [],
    });
  });

  test("two policies that fit equally and differ in a number are both shown, with their dates", async () => {
    const outcome = await ask("Within how many days may a customer return a bicycle?");
    expect(outcome).toMatchObject({ confident: false, notes: [expect.stringMatching(/disagree.*\.md \(\d{4}-/)] });
    expect(outcome.text.match(/\d+ days/g)?.sort()).toEqual(["14 days", "45 days"]);
  });

  test.for([
    ["Does the New York office have a canteen?", "“New York”"],
    ["Which office with a canteen opened in 2021?", "“2021”"],
    ["Does Plan C cover dental treatment?", "“Plan C”", "Plan B"],
    ["Who holds the first interview?", "“first interview”", "second interview"],
  ])("“%s” is refused for what the evidence lacks, with the closest passage", async ([question, missing, near]) => {
    expect(await ask(question)).toMatchObject({
      kind: "refused",
      notes: [`I found nothing on ${missing}.`],
      closest: { quote: expect.stringContaining(near ?? "Leeds") },
    });
  });

  test("an amount need not be in a rule that gives a range", async () => {
    expect((await ask("Do I upload a receipt for a $40 purchase?")).text).toContain("over $75");
  });

  test.for([
    ["Who is paid the €5,000 referral bonus?", "5,000"],
    ["Who is given a $25 voucher for each birthday?", "25"],
  ])("no range or year elsewhere excuses the amount in “%s”", async ([question, amount]) => {
    expect(await ask(question)).toMatchObject({ notes: [`I found nothing on “${amount}”.`] });
  });

  test.for([
    ["Does Plan B cover dental treatment?", "Plan B covers"],
    ["Who holds the second interview?", "team lead"],
    ["When does the graduate scheme of 2025/26 run?", "September 2025"],
    ["When does the probation period end?", "three months"],
    ["When does the trial week end up being?", "starts in March"],
  ])("“%s” names nothing that the evidence lacks", async ([question, expected]) => {
    expect((await ask(question)).text).toContain(expected);
  });

  test.for([
    "Which office does not have a canteen?",
    "Which dental treatment does Plan B not cover?",
    "Plan B does not cover what?",
  ])("“%s” isn't answered with what is so", async (question) => {
    expect(await ask(question)).toMatchObject({ kind: "refused", closest: expect.anything() });
  });

  test("a question about one end of a scale isn't answered with the other", async () => {
    expect((await ask("When did the Leeds office close?")).kind).toBe("refused");
    expect((await ask("Did the Leeds office close in 2019?")).text).toContain("opened in 2019");
  });

  test("another subject is refused, and isn't worth a model's time", async () => {
    const text = "How tall is Mount Kilimanjaro?";
    expect(await ask(text)).toEqual(expect.objectContaining({ reason: "no-sources", nearest: [] }));
    expect(anyRelevant(text, await search({ text, audience: OPERATOR, limit: 8 }, app))).toBe(false);
  });

  test("a follow-up gets its own answer, or a refusal, and never the last one again", async () => {
    const first = "How many vacation days do full-time employees get?";
    expect((await ask("and part-timers?", first)).text).toBe(
      "Part-time employees get the same in proportion to their hours. [1]",
    );
    expect((await ask("What about interns?", first)).kind).toBe("refused");
  });

  test("called into other people's thread, it answers what they were asking", async () => {
    expect((await ask("can you help?", "Morning all", "Where are the spare bulbs kept?", "no idea")).text).toContain(
      "cupboard 7",
    );
  });

  test.for([
    ["Wann ist die Kantine geöffnet?", "11 bis 14", "Wer hat die Meisterschaft gewonnen?"],
    ["Кто выдаёт временные пропуска?", "охрана", "Кто выиграл чемпионат на этой неделе?"],
    ["员工停车每月多少钱？", "二百元", "谁赢得了世界杯冠军？"],
  ])("“%s” is answered, and another subject in that language refused", async ([question, expected, other]) => {
    expect((await ask(question)).text).toContain(expected);
    expect((await ask(other)).kind).toBe("refused");
  });

  test.runIf(env === LOCAL)("a question in other words is answered by its meaning", async () => {
    expect((await ask("My notebook computer has gone missing. What should I do?")).text).toContain("security desk");
  });

  test.runIf(env === LOCAL)("a real word that no document has isn't taken for a slip", async () => {
    const read = async (text: string) => (await interpret({ text, audience: OPERATOR }, app)).text;
    // Each is one slip from a word of the handbook: "spare", "weeks".
    expect(await read("Is the spire shut for weaks?")).toBe("Is the spire shut for weeks?");
  });
});
