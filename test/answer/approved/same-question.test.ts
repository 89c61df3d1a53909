import { afterAll, expect, test } from "vitest";
import { isSameQuestion } from "../../../src/answer/approved/same-question.ts";
import { parseConfig } from "../../../src/config/load.ts";
import { createLanguageModel } from "../../../src/models/language/providers.ts";
import { modelServer, reply } from "../../fakes/model-server.ts";
import pairs from "./pairs.json" with { type: "json" };

const server = await modelServer();
afterAll(() => server.close());
const model = createLanguageModel(parseConfig({}, server.env("openai"), "/"));

const same = (asked: string, question: string, llm?: typeof model) =>
  isSameQuestion(asked, { question, answer: "Yes." }, llm);
const bothWays = (first: string, second: string) => Promise.all([same(first, second), same(second, first)]);

test.each(pairs.same)("with no model, %s is %s", async (first, second) => {
  expect(await bothWays(first, second)).toEqual([true, true]);
});

test.each(pairs.different)("%s is not %s", async (first, second) => {
  expect(await bothWays(first, second)).toEqual([false, false]);
});

test("a question may add the period that the answer is given by, and nothing else from it", async () => {
  const approved = { question: "How many days of vacation do I get?", answer: "30 days a year, but interns get none." };
  expect(await isSameQuestion("how many holiday days do we have per year", approved, undefined)).toBe(true);
  expect(await isSameQuestion("how many holiday days do we have per month", approved, undefined)).toBe(false);
  expect(await isSameQuestion("how many holiday days do interns have", approved, undefined)).toBe(false);
});

test("a language model settles a rewording, and its failure is a no", async () => {
  server.next("same_question", { reason: "", same: true }, { reason: "", same: false }, reply.text("Sure!"));
  for (const expected of [true, false, false]) {
    expect(await same("Is remote work allowed?", "Can I work from home?", model)).toBe(expected);
  }
  expect(server.faults).toEqual([]);
});

test("a language model can't overrule a difference in a name, a number or a negation", async () => {
  server.on("same_question", { reason: "", same: true });
  const approved = "Is a taxi in Paris covered after 10 pm?";
  for (const asked of [
    approved.replace("Paris", "Lyon"),
    approved.replace("10", "11"),
    approved.replace("cov", "not cov"),
  ]) {
    expect(await same(asked, approved, model)).toBe(false);
  }
});
