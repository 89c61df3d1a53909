import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { OPERATOR } from "../../src/access/audience.ts";
import { tidy } from "../../src/ingest/tidy.ts";
import { withNeighbours } from "../../src/search/neighbours.ts";
import { type Query, search } from "../../src/search/search.ts";
import { type TestApp, testApp } from "../support/app.ts";
import { FORMS, freshStore } from "../support/servers.ts";

const VISITORS = (days: number) =>
  `# Visitors\n\nEvery visitor signs the book at the front desk, wears a badge where it can be seen, stays with a host while in the building, and hands the badge back on leaving. The book is kept for ${days} days.`;
const report = (company: string, staff: number) =>
  [
    ...Array.from({ length: 110 }, (_, i) => `# Note ${i}\n\nThe ${company} group, ${company} Ltd, reports item ${i}.`),
    `# People\n\nAt the end of the period the headcount, with all temporary workers and apprentices, was ${staff}.`,
  ].join("\n\n");

const DOCUMENTS = {
  "leave.md":
    "# Terms\n\nWe call it time off in lieu (TOIL).\n\n# Expiry\n\nTOIL lapses after ninety days.\n\n# Sabbatical\n\nA sabbatical lasts six weeks.",
  "insurance.md":
    "# Dental\n\nThe premium is paid by the company.\n\n# Travel\n\nThe premium is paid by the traveller.\n\n# Single sign-on (SSO)\n\nAsk the desk.\n\n# Portal\n\nThe portal accepts single sign-on.",
  "visitors.md": VISITORS(30),
  "copy of visitors.md": VISITORS(30),
  "visitors-lab.md": VISITORS(90),
  "mileage-2024.md":
    "# Mileage\n\nThe mileage rate is 30 cents. In 2025 the mileage rate will be reviewed, as in 2025 all rates are.",
  "mileage-2025.md":
    "# Driving\n\nDrivers are repaid by distance, at a rate of 35 cents, once a month, with their other claims.",
  "ALDERWORKS_2024.md": report("Alderworks", 410),
  "ALDERWORKS_2025.md": report("Alderworks", 455),
  "BIRCHLINE_2025.md": report("Birchline", 72),
  "urlaub.md": "Die Verträge der Mitarbeiter werden im Dezember verlängert, und das ist für alle so.",
  "отпуск.md": "Сотрудникам предоставляется ежегодный отпуск.",
  "假期.md": "员工每年有二十天带薪假期。",
  "kiln.md": `# Kiln\n\n${["warming", "glazing", "cooling", "unloading"].map((step) => `About ${step}. ${"Take care here. ".repeat(40)}`).join("\n\n")}`,
};

describe.each(FORMS)("keyword search on the %s store", (form) => {
  let app: TestApp;
  const find = (text: string, more: Partial<Query> = {}) =>
    search({ text, audience: OPERATOR, limit: 5, ...more }, app);

  beforeAll(async () => {
    app = await testApp(await freshStore(form));
    for (const [name, text] of Object.entries(DOCUMENTS)) await app.add(name, text);
    await app.add("hours.md", "The shop opens at nine.", { collection: "public" });
    await tidy(app.db);
  });
  afterAll(() => app.close());

  test.each([
    ["another form of a word", "sabbaticals", "six weeks"],
    ["a missing letter", "sabatical", "six weeks"],
    ["swapped letters", "sabbatcial", "six weeks"],
    ["German with no word to show its language", "Vertrag", "Dezember"],
    ["Russian in another case", "Какие отпуска у сотрудников?", "ежегодный"],
    ["Chinese", "员工有多少假期？", "二十天"],
  ])("finds a passage by %s", async (_, question, expected) => {
    expect((await find(question))[0]?.text).toContain(expected);
  });

  test("an acronym that a document defines finds its long form, and the reverse", async () => {
    expect((await find("time off in lieu")).map(({ text }) => text)).toContain("TOIL lapses after ninety days.");
    expect((await find("SSO")).map(({ text }) => text)).toContain("The portal accepts single sign-on.");
  });

  test("a copy is dropped, but not a version with another number", async () => {
    const hits = await find("visitor badge");
    expect(hits.map(({ text }) => /\d+ days/.exec(text)?.[0]).sort()).toEqual(["30 days", "90 days"]);
  });

  test.each([
    ["What was Alderworks's headcount in FY25?", "455"],
    ["Alderworks headcount in 2024", "410"],
    ["What is the headcount of Birchline?", "72"],
  ])("“%s” is narrowed to the report that it names, and ranked by its other words", async (question, expected) => {
    expect((await find(question))[0]?.text).toContain(`was ${expected}.`);
  });

  test("the edition of the year that is asked about comes first", async () => {
    expect((await find("mileage rate 2025"))[0]?.document).toBe("mileage-2025.md");
  });

  test("earlier turns settle what a question leaves open, and yield to a new subject", async () => {
    const heading = async (text: string, earlier: string) =>
      (await find(text, { earlier: [earlier] }))[0]?.headings.at(-1);
    expect(await heading("Who pays the premium?", "Is there travel cover?")).toBe("Travel");
    expect(await heading("Who pays the premium?", "Is there dental cover?")).toBe("Dental");
    expect(await heading("How long is a sabbatical?", "Is there dental cover?")).toBe("Sabbatical");
    expect(await heading("Can you help with this?", "No idea how long a sabbatical lasts")).toBe("Sabbatical");
  });

  test("neither a passage nor a spelling comes from a document that the audience may not see", async () => {
    const audience = { clearance: "public" as const, places: [] };
    expect(await find("sabatical TOIL Alderworks", { audience })).toEqual([]);
    expect(await find("shop", { audience })).toHaveLength(1);
  });

  test("a section whose heading is the whole query comes first", async () => {
    const state = (name: string) => `# ${name} family leave rules\n\nFamily leave in ${name} is paid family leave.`;
    await app.add("states.md", ["Ohio", "Utah", "Iowa"].map(state).join("\n\n"));
    await app.add(
      "perks.md",
      "# Family leave\n\nA new parent may take sixteen weeks off, on full pay, in one stretch or two.",
    );
    expect((await find("family leave"))[0]?.document).toBe("perks.md");
  });

  test("a large table doesn't crowd out the documents", async () => {
    const rows = Array.from({ length: 900 }, (_, i) => `${i},Territory number ${i} of the northern coast,${i * 7}`);
    await app.add("turnover.csv", ["invoice,territory,turnover", ...rows].join("\n"));
    const hits = await find("invoice turnover by territory on the northern coast, and the sabbatical", { limit: 4 });
    expect(hits.filter(({ document }) => document === "turnover.csv")).toHaveLength(3);
    expect(hits.map(({ document }) => document)).toContain("leave.md");
  });

  test("a search can be held to one document", async () => {
    expect((await find("visitor", { document: "visitors-lab.md" })).map(({ document }) => document)).toEqual([
      "visitors-lab.md",
    ]);
  });

  test.each(["", "?!", "the of and", "100% _ \\ ' ; --", "😀"])(
    "%j finds nothing that isn't there, and doesn't fail",
    async (text) => {
      for (const hit of await find(text)) expect(hit.text).toContain("100");
    },
  );

  test("a hit's neighbours come with it, in the document's order", async () => {
    const widened = await withNeighbours(await find("glazing"), app);
    expect(widened.map(({ text }) => /About (\w+)/.exec(text)?.[1])).toEqual(["warming", "glazing", "cooling"]);
  });
});
