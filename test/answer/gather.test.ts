import { beforeAll, describe, expect, it } from "vitest";
import { answerWith } from "../support/drafts.ts";
import { LEAVE, library } from "./library.ts";

const kb = library();

describe("a question of two parts", () => {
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
