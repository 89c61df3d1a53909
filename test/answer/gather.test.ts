import { beforeAll, describe, expect, it } from "vitest";
import { answerWith, drafts, sourcesOf } from "../support/drafts.ts";
import { DOGS, LEAVE, library } from "./library.ts";

const kb = library();

describe("a question of two parts", () => {
  const FIRST = "Which forklift batteries does the warehouse night shift recharge weekly";
  const RECHARGE = "The warehouse night shift recharges the forklift batteries weekly";

  beforeAll(async () => {
    for (const depot of "Ayr Bath Cork Derby Ely Fife Goole Hull Ince Jarrow".split(" "))
      await kb.app.add(`${depot}.md`, `# ${depot}\n\n${RECHARGE} in ${depot}, at the ${depot} dock of ${depot} yard.`);
  });

  it("is searched again for the part that the other crowded out", async () => {
    answerWith(kb.model, [{ text: `${RECHARGE}.`, quote: RECHARGE }, { text: DOGS }]);
    kb.model.next("draft", drafts([{ text: `${RECHARGE}.`, quote: RECHARGE }], { missing: ["what about dogs"] }));
    const { outcome, tasks } = await kb.ask(`${FIRST}, and what about dogs?`);
    const hadDogs = kb.model.requests
      .slice(0, 2)
      .map((sent) => sourcesOf(sent).some(({ text }) => text.includes(DOGS)));
    expect([tasks, hadDogs]).toEqual([
      ["draft", "draft", "audit"],
      [false, true],
    ]);
    expect(outcome).toMatchObject({ status: "verified", text: expect.stringContaining(DOGS), notes: [] });
  });

  it("keeps its rows, and doesn't query twice, when passages are added", async () => {
    const rows = { text: "Total revenue was 4,750.5.", quote: "", source: "sales.csv: select" };
    answerWith(kb.model, [rows, { text: LEAVE }]);
    kb.model.next("draft", drafts([rows], { missing: ["paid holiday"] }));
    kb.model.on("sql", { sql: "select sum(revenue) as revenue from sales" });
    const { outcome, tasks } = await kb.ask("What is the total revenue of all regions, and what about vacation?");
    expect(tasks).toEqual(["sql", "draft", "draft", "audit"]);
    expect(outcome.citations.map(({ kind }) => kind)).toEqual(["sql", "passage"]);
  });

  it("is not drafted again when that search finds nothing new", async () => {
    answerWith(kb.model, [{ text: LEAVE }], { missing: ["is there a sabbatical"] });
    const { tasks } = await kb.ask("How much holiday do employees get, and is there a sabbatical?");
    expect(tasks).toEqual(["draft", "audit"]);
  });
});

describe("the closest that was found", () => {
  const ROW = "| Cargo bike | 3 nights |";
  const closest = async (question: string) => {
    answerWith(kb.model, []);
    kb.model.on("sql", { sql: null });
    const { outcome } = await kb.ask(question);
    expect(outcome.reason).toBe("not-answered");
    return outcome.closest?.quote;
  };

  beforeAll(async () => {
    await kb.app.add("duty.md", "# Reservists\n\nReservists on active duty keep their salary.");
    await kb.app.add("loans.md", `# Borrowing\n\n| Vehicle | Longest loan |\n| --- | --- |\n${ROW}`);
    await kb.app.add("lockers.md", "# Storage\n\nLockers are cleared on these days:\n\n- Good Friday\n- Boxing Day");
  });

  it("is nothing when only a word in another sense is shared", async () => {
    expect(await closest("What about jury duty?")).toBeUndefined();
    expect(await closest("Is there salary during jury duty?")).toBeUndefined();
  });

  it("is never a bare header or lead-in", async () => {
    expect(await closest("What is the longest loan of a vehicle?")).toContain(ROW);
    expect(await closest("Why are lockers cleared?")).toContain("Good Friday");
  });
});
