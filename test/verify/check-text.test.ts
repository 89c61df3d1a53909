import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type Embedder, normalize } from "../../src/models/embedders/embedder.ts";
import { ModelError } from "../../src/models/language/language-model.ts";
import { createNotices } from "../../src/runtime/notices.ts";
import { checkText } from "../../src/verify/check-text.ts";

const deps = { models: { llm: undefined, embedder: undefined }, notices: createNotices(() => {}) };
const check = (answer: string, source: string | string[], question?: string) =>
  checkText({ answer, question, sources: [source].flat().map((text) => ({ text })) }, deps);

const HANDBOOK = `Employees get 25 days of paid holiday each year. Up to 5 unused days can be carried over until 31 March.
Meals on business trips are covered up to $40 per day. Expenses above $500 must be approved by Priya Nair.
Dogs are not allowed in the Leeds office. The Bristol office opens at 8:30 am on Mondays and closes at 6 pm.
Contractors cannot use the company car. Laptops are replaced every three years. Smoking is prohibited on the roof.
The company was founded on 4 June 2019 in Austria. Revenue grew by 12.5% to $1,234,567. Claims go to pay@example.com.
Sick notes must be handed in within 2 weeks. Backups are encrypted and kept for 90 days. Overtime is unpaid.
Staff may work abroad with approval. Requests must be sent before the trip. Tomas leads the design team.
Employees are eligible for the bonus, but interns are not. Payroll is run by Ada Okoye. Members get a 20% discount.`;

describe("a one-sentence answer", () => {
  it.each([
    ["number", "Employees get 30 days of paid holiday each year."],
    ["number", "Employees get 5 days of paid holiday each year."],
    ["number", "Employees get twenty days of paid holiday each year."],
    ["number", "Employees get 25 weeks of paid holiday each year."],
    ["number", "Employees get 25 days of paid holiday each month."],
    ["number", "Laptops are replaced every two years."],
    ["number", "Laptops are replaced every year."],
    ["number", "Laptops are replaced every three months."],
    ["number", "Meals on business trips are covered up to €40 per day."],
    ["number", "Meals on business trips are covered up to $40 per week."],
    ["number", "Meals on business trips are covered up to $500 per day."],
    ["number", "Revenue grew by 15.2%."],
    ["number", "Revenue grew to $1.2 billion."],
    ["number", "The Bristol office closes at 6 am."],
    ["number", "The company was founded in 2018."],
    ["number", "Sick notes must be handed in within 10 days."],
    ["number", "Sick notes must be handed in within a week."],
    ["number", "With holiday carried over you have 25 + 5 = 35 days."],
    ["number", "With holiday carried over you have 25 - 5 = 30 days."],
    ["number", "With holiday carried over you have 30 days."],
    ["number", "The documents don't mention interns, but they get 12 days of paid holiday."],
    ["date", "Unused days can be carried over until 30 March."],
    ["date", "Unused days can be carried over until 31 May."],
    ["date", "Unused days can be carried over until June 4."],
    ["date", "The company was founded on 2019-07-04."],
    ["date", "The Bristol office opens at 8:30 am on Fridays."],
    ["name", "Expenses above $500 must be approved by Maria Lopez."],
    ["name", "Expenses above $500 must be approved by Priya Shah."],
    ["name", "Dogs are not allowed in the Bristol office."],
    ["name", "The company was founded in Australia."],
    ["name", "Payroll is run by Priya Nair."],
    ["negation", "Interns are eligible for the bonus."],
    ["name", "Henrik leads the design team."],
    ["name", "Claims go to payroll@example.com."],
    ["negation", "Dogs are allowed in the Leeds office."],
    ["negation", "Contractors can use the company car."],
    ["negation", "Employees don't get paid holiday."],
    ["negation", "Unused days cannot be carried over."],
    ["negation", "Backups are not encrypted."],
    ["negation", "Smoking is allowed on the roof."],
    ["negation", "Smoking is not prohibited on the roof."],
    ["negation", "Overtime is paid."],
    ["negation", "Dogs are allowed in the Leeds office, so refer to the sources for more."],
    ["negation", "Backups are encrypted and not kept for 90 days."],
    ["negation", "Staff may work abroad without approval."],
    ["negation", "Requests must be sent after the trip."],
    ["negation", "Expenses below $500 must be approved by Priya Nair."],
    ["overlap", "The canteen serves free breakfast."],
    ["phrase", "As everyone knows, laptops are replaced every three years."],
    ["source", "Laptops are replaced every three years. [2]"],
  ])("fails the %s check: %s", async (kind, answer) => {
    const { supported, score, claims } = await check(answer, HANDBOOK);
    expect(claims[0].findings).toContainEqual(expect.objectContaining({ check: kind, risk: 0.9 }));
    expect([supported, score < 0.5]).toEqual([false, true]);
  });

  it.each([
    "Each year, employees are given twenty-five days of paid holiday. [1]",
    "You can carry over as many as five unused days, until March 31st.",
    "On a business trip your meals are covered up to 40 dollars a day.",
    "Priya Nair has to approve any expense over $500.",
    "No, you can't bring dogs into the Leeds office.",
    "Dogs are prohibited in the Leeds office.",
    "Smoking is not allowed on the roof.",
    "Overtime is not paid.",
    "Interns are not eligible for the bonus.",
    "Members get a 20% discount on $40, so $8.",
    "The company car is not for contractors to use.",
    "Laptops are replaced every 36 months.",
    "Sick notes must be handed in within 14 days.",
    "The Bristol office closes at 18:00.",
    "The company was founded on 2019-06-04.",
    "The Austrian company was founded in June 2019.",
    "Revenue grew to about $1.2 million.",
    "With unused days carried over, employees get 25 + 5 = 30 days of holiday.",
    "Employees get 25 days of holiday plus 5 carried over, 30 days in total.",
    "For a business trip of 3 days, meals are covered up to 3 × $40 = $120.",
    "Meals are covered up to $280 ($40 × 7).",
    "According to passage 1, backups are kept for 90 days.",
  ])("passes: %s", async (answer) => {
    const { supported, claims } = await check(answer, HANDBOOK, "What about a trip of 3 days?");
    expect([claims.length, supported], claims[0]?.reason).toEqual([1, true]);
  });

  it.each([
    ["Hunde sind im Büro nicht erlaubt.", "Hunde sind im Büro erlaubt."],
    ["Die Pauschale beträgt 1.500,50 Euro.", "Die Pauschale beträgt 1.500,60 Euro."],
    ["El plazo termina el 3 de marzo.", "El plazo termina el 3 de mayo."],
    ["Сотрудники не могут парковаться во дворе.", "Сотрудники могут парковаться во дворе."],
    ["员工每年有25天带薪假期。", "员工每年有30天带薪假期。"],
  ])("is checked in other languages too: %s", async (source, changed) => {
    expect([(await check(source, source)).supported, (await check(changed, source)).supported]).toEqual([true, false]);
  });

  it("sees a negation added before a role", async () => {
    const source = "Staff act as a guide for visitors, if they wish.";
    expect((await check("You can't act as a guide for visitors.", source)).supported).toBe(false);
  });

  it("reads a figure with the scale that its table's title gives", async () => {
    const table = "Results (in millions)\n| Revenue | $1,577 |";
    expect((await check("Revenue was $1.58 billion.", table)).supported).toBe(true);
    expect((await check("Revenue was $1,577 billion.", table)).supported).toBe(false);
  });
});

describe("a list of what is ruled out", () => {
  const ITEMS =
    "1. Lend your badge to visitors who may be waiting outside. Reception has spares.\n2. Charge scooters in the stairwell.";
  const negations = async (answer: string, text: string, title?: string) =>
    (await checkText({ answer, sources: [{ text, title }] }, deps)).claims
      .flatMap(({ findings }) => findings)
      .filter(({ check, risk }) => check === "negation" && risk === 0.9).length;

  it.each([
    ["## Not OK\n\n"],
    ["Building > Prohibited\n"],
    ["**Don't**\n"],
    ["The rules are short. You may not:\n\n"],
    ["# Things to avoid\n\nSome examples:\n"],
    ["Never do any of the following:\n"],
    ["", "building.md > Rules > Not allowed"],
  ])("is read with the words above it: %j %s", async (above, title?: string) => {
    const opposed = (answer: string) => negations(answer, above + ITEMS, title);
    expect(await opposed("No, you can't charge scooters in the stairwell.")).toBe(0);
    expect(await opposed("Charging scooters in the stairwell is forbidden.")).toBe(0);
    expect(await opposed("Reception has spares.")).toBe(0);
    expect(await opposed(above + ITEMS)).toBe(0);
    expect(await opposed("You can charge scooters in the stairwell.")).toBe(1);
    expect(await opposed("Charging scooters in the stairwell is not prohibited.")).toBe(1);
    expect(await opposed("You may lend your badge to visitors who may be waiting outside.")).toBe(1);
  });

  it.each([
    "## Not OK\n\n- Smoke.\n\n## OK\n\n",
    "You may not:\n- Smoke.\n\nYou may:\n",
    "## Dos and don'ts\n",
    "Don't forget:\n",
    "If you cannot wait:\n",
    "## Prohibited\n\n- Smoking\n\nInstead:\n",
  ])("is not what follows %j", async (above) => {
    expect(await negations("You can charge scooters in the stairwell.", above + ITEMS)).toBe(0);
    expect(await negations("You can't charge scooters in the stairwell.", above + ITEMS)).toBe(1);
  });

  it("is read so in the answer too", async () => {
    const answer = "You may not:\n- Charge scooters in the stairwell.";
    expect(await negations(answer, "Do not charge scooters in the stairwell.")).toBe(0);
    expect(await negations(answer, "You can charge scooters in the stairwell.")).toBe(1);
  });
});

describe("a figure", () => {
  const PLAN = "The firm matches 4% of salary in the 401K plan. Managers get 2% more.";
  const faults = async (answer: string, source = PLAN) =>
    (await check(answer, source, "What is matched on $80,000?")).claims[0].findings.filter(
      ({ check }) => check === "number",
    );

  it.each([
    ["$80,000 × 4% = $3,200", true],
    ["4% × $80,000 = $3,200", true],
    ["$80,000 × 0.04 = $3,200", true],
    ["$80,000 × (4% + 2%) = $4,800", true],
    ["$80,000 × (1 + 4%) = $83,200", true],
    ["4%, so $80,000 × 1.04 = $83,200", true],
    ["4% + 2% = 6%", true],
    ["$80,000 × 4% = $320,000", false],
    ["$80,000 × 4% = $3,400", false],
    ["$80,000 × 0.05 = $4,000", false],
  ])("follows from a percentage in %s: %s", async (sum, right) => {
    expect((await faults(`The firm matches ${sum}.`)).length === 0).toBe(right);
  });

  it("is the same name with its letter in brackets or not", async () => {
    expect(await faults("The firm matches 4% of salary in the 401(k) plan.")).toEqual([]);
    expect(await faults("Nurses have a 403b.", "Nurses have a 403(b).")).toEqual([]);
    expect(await faults("The firm matches 4% of salary in the 403(b) plan.")).toHaveLength(1);
    expect(await faults("The plan has 5 members.", "The plan has 5K members.")).toHaveLength(1);
  });

  it.each(["Six lockers won't be moved.", "You are able to book four desks.", "Four desks can be booked."])(
    "in words, a contraction or a helping word is nothing to flag: %s",
    async (answer) => {
      const { claims } = await check(answer, "The 6 lockers will not be moved. You can book 4 desks.");
      expect(claims[0].findings).toEqual([]);
    },
  );
});

describe("with a model of meaning", () => {
  const MEANINGS = [
    /staff|employees/i,
    /receive|get/i,
    /vacation|holiday/i,
    /annually|year/i,
    /days/,
    /parking|bays/i,
    /vouchers/i,
  ];
  const embed = async (texts: string[]) =>
    texts.map((text) => normalize(Float32Array.from(MEANINGS, (word) => +word.test(text))));
  const checkWith = async (answer: string, embedder?: Embedder) =>
    (
      await checkText(
        { answer, sources: [{ text: HANDBOOK.split(".")[0] }] },
        { ...deps, models: { llm: undefined, embedder } },
      )
    ).supported;

  it("passes a paraphrase that its words alone would fail, and still fails an invention", async () => {
    const paraphrase = "Staff receive 25 days of vacation annually.";
    expect([await checkWith(paraphrase), await checkWith(paraphrase, { id: "small", embed })]).toEqual([false, true]);
    expect(await checkWith("Employees get parking bays and vouchers.", { id: "small", embed })).toBe(false);
  });

  it("goes by the words alone when that model can't be had", async () => {
    const broken = { id: "broken", embed: () => Promise.reject(new ModelError("unavailable", "It is offline.")) };
    expect(await checkWith("Employees get 25 days of paid vacation annually.", broken)).toBe(true);
  });
});

describe("a longer text", () => {
  it("is as good as its weakest claim, and courtesies are no claims", async () => {
    const report = await check(
      "Sure! Here are the rules:\n1. Overtime is unpaid.\n2. Backups are kept for 9 days.\nI hope this helps.",
      HANDBOOK,
    );
    expect(report.claims).toMatchObject([
      { text: "1. Overtime is unpaid.", supported: true },
      { supported: false, reason: "It says “9 days” where the source says “90 days”." },
    ]);
    expect(report).toMatchObject({ supported: false, score: report.claims[1].score, audited: false });
  });

  it.each([
    "You can get your money back by:",
    "There is no mention of parking.",
    "Please refer to the sources for the rest.",
  ])("makes no claim in %j", async (aside) => {
    expect((await check(`${aside}\nOvertime is unpaid.`, HANDBOOK)).claims).toMatchObject([
      { text: "Overtime is unpaid." },
    ]);
  });

  it("holds a marked claim to the source that it marks", async () => {
    const sources = ["The meal limit is $40.", "The meal limit is $30."];
    expect(
      (await check("The meal limit is $40 [1]. The meal limit is $40. [2]", sources)).claims.map(
        ({ supported }) => supported,
      ),
    ).toEqual([true, false]);
  });

  it("is refused past a thousand claims", async () => {
    await expect(check("Overtime is unpaid.\n".repeat(1_001), HANDBOOK)).rejects.toMatchObject({ code: "too-large" });
  });

  it("is not supported by no sources", async () => {
    expect((await check("Overtime is unpaid.", [])).supported).toBe(false);
  });

  it("finds every sentence of a source supported by that source", async () => {
    expect((await check(HANDBOOK, HANDBOOK)).claims.filter(({ supported }) => !supported)).toEqual([]);
  });

  it("gives a score from 0 to 1 for any text at all", async () => {
    const piece = fc.oneof(
      fc.string({ unit: "grapheme" }),
      fc.constantFrom("not ", "$", "1,5", "0", " / ", "(", ")", " + ", "May ", "[1]", "`", "%", " total "),
    );
    const text = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(""));
    await fc.assert(
      fc.asyncProperty(text, text, async (answer, source) => {
        const { score } = await check(answer, source);
        return score >= 0 && score <= 1;
      }),
      { seed: 6, numRuns: 200 },
    );
  });
});
