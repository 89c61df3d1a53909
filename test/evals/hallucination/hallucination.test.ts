import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { type Audience, OPERATOR } from "../../../src/access/audience.ts";
import { parseConfig } from "../../../src/config/load.ts";
import { checkHallucination } from "../../../src/evals/hallucination/check.ts";
import { parseRequest } from "../../../src/evals/hallucination/request.ts";
import { AS_OPERATOR, findReport, listReports, saveReport } from "../../../src/evals/hallucination/stored.ts";
import { hallucinationTrends } from "../../../src/evals/hallucination/trends.ts";
import { ModelError } from "../../../src/models/language/language-model.ts";
import { createLanguageModel } from "../../../src/models/language/providers.ts";
import { approve } from "../../../src/quality/approved/approve.ts";
import { forget } from "../../../src/quality/privacy/forget.ts";
import { applyRetention } from "../../../src/quality/privacy/retention.ts";
import { sql } from "../../../src/store/database.ts";
import { modelServer } from "../../fakes/model-server.ts";
import { webServer } from "../../fakes/web-server.ts";
import { type TestApp, testApp } from "../../support/app.ts";

const TEAM: Audience = { clearance: "team", places: [] };
const OFFICE = "The Lisbon office opened on 3 March 2019. It has 40 desks. The office is run by Ana Sousa.";
const VACATION = "Employees get 27 days of paid vacation a year.";
const PARKING = "Visitors park in the north garage.";

let app: TestApp;
beforeAll(async () => {
  app = await testApp();
  await app.add("handbook.md", `# Handbook\n\n${VACATION} Invoices are due within 30 days.`);
  const approval = { question: "Where do visitors park?", answer: PARKING, citations: [], readers: TEAM };
  await app.db.transaction((tx) => approve(tx, { ...approval, approver: { key: "cli:@x", name: "X" } }, new Date()));
});
afterAll(() => app.close());

function check(fields: object, { audience = OPERATOR, settings = {}, env = {}, models = {} } = {}) {
  const deps = { ...app, config: parseConfig(settings, env, "/"), models: { ...app.models, ...models } };
  return checkHallucination(parseRequest(fields), audience, deps);
}
const verdicts = async (...given: Parameters<typeof check>) =>
  (await check(...given)).claims.map(({ verdict, source }) => `${verdict} ${source?.kind ?? ""}`.trim());

describe("claims", () => {
  test("go to the reference, then approved answers, then the knowledge base", async () => {
    const { claims } = await check({
      output: `It has 40 desks. ${PARKING} ${VACATION} Owls hunt voles.`,
      reference: OFFICE,
    });
    expect(claims).toMatchObject([
      { verdict: "supported", source: { kind: "reference", quote: "It has 40 desks." } },
      { verdict: "supported", source: { kind: "approved", name: "Where do visitors park?" } },
      { verdict: "supported", source: { kind: "knowledge", name: "handbook.md", quote: VACATION } },
      { verdict: "unverified" },
    ]);
  });

  test("that the reference contradicts are not saved by a later source", async () => {
    const reference = VACATION.replace("27", "20");
    expect(await verdicts({ output: VACATION, reference })).toEqual(["contradicted reference"]);
  });

  test("rest only on what the audience may see", async () => {
    const request = { output: `${PARKING} ${VACATION}` };
    expect(await verdicts(request, { audience: TEAM })).toEqual(["supported approved", "supported knowledge"]);
    expect(await verdicts(request, { audience: { ...TEAM, clearance: "public" } })).toEqual([
      "unverified",
      "unverified",
    ]);
  });

  test.each([
    ["How many days of vacation?", "27 days", undefined, "supported"],
    ["How many days of vacation?", "30 days", undefined, "unverified"],
    ["How many moons has Mars?", "27", undefined, "unverified"],
    ["What is the capital?", "Paris", "The capital is Paris.", "supported"],
    ["What is the capital?", "Lyon", "The capital is Paris.", "unverified"],
    ["What do I get?", "Employees get a sauna.", undefined, "unverified"],
    ["Is there a sauna?", "The Lisbon office has a sauna.", OFFICE, "unverified"],
    ["Is it open?", "Yes.", "Yes, it is.", "supported"],
    ["Is it open?", "No.", "Yes, it is.", "unverified"],
    ["Is there room?", "Yes. It has 40 desks.", OFFICE, "supported"],
  ])("of a word or two are read with the prompt: %s %s", async (prompt, output, reference, verdict) => {
    expect((await check({ prompt, output, reference })).claims).toMatchObject([{ verdict }]);
  });

  test("are audited when there is a language model", async () => {
    const server = await modelServer();
    onTestFinished(server.close);
    server.on("audit", { verdicts: [{ claim: 1, reason: "That is Porto.", supported: false, answers: true }] });
    const llm = createLanguageModel(parseConfig({}, server.env(), "/"));
    expect(await check({ output: "It has 40 desks.", reference: OFFICE }, { models: { llm } })).toMatchObject({
      audited: true,
      claims: [{ verdict: "unverified", reason: "That is Porto." }],
    });
  });

  test("past the limit are refused", async () => {
    await expect(check({ output: "Owls hunt voles. ".repeat(201) })).rejects.toMatchObject({ code: "too-large" });
    expect(() => parseRequest({ output: "a".repeat(20_001) })).toThrow("output must be at most 20,000 characters");
  });
});

test.each([
  ["It has 60 desks.", { number: 0.9 }],
  ["The Lisbon office opened on 9 March 2019.", { date: 0.9 }],
  ["The office is run by Pedro Alves.", { name: 0.9 }],
  ["The office is not run by Ana Sousa.", { contradiction: 0.9 }],
  ["A ferry definitely sails past 12 lighthouses.", { number: 0.5, overconfidence: 0.3 }],
  ["It definitely has 40 desks.", {}],
])("the rules on: %s", async (output, expected) => {
  const { claims, parts } = await check({ output, reference: OFFICE });
  expect(Object.fromEntries(claims[0].hits.map(({ rule, weight }) => [rule, weight]))).toEqual(expected);
  expect(parts.rules.value).toBeCloseTo(1 - Object.values(expected).reduce((left, weight) => left * (1 - weight), 1));
});

test.each([
  ["The tower has 3 bells. The tower has 5 bells.", 0.9],
  ["The tower has 3 bells. The chapel has 5 bells.", 0],
  ["In 1900 the tower had 3 bells. In 1950 the tower had 5 bells.", 0],
])("an output is held to itself: %s", async (output, score) => {
  expect((await check({ output })).parts.rules.value).toBe(score);
});

describe("the risk", () => {
  const request = { output: "The Lisbon office opened on 3 March 2019. It has 60 desks.", reference: OFFICE };
  // At a cosine of 0.6 from every other text.
  const embed = async (texts: string[]) =>
    texts.map((text) => Float32Array.from(/60/.test(text) ? [0.6, 0.8] : [1, 0]));
  const models = { embedder: { id: "test", englishOnly: true, embed } };

  test("is 0.4 of the unverified share, 0.3 of the distance and 0.3 of the rule score", async () => {
    expect(await check(request, { models })).toMatchObject({
      parts: { unverified: { value: 0.5 }, distance: { value: 0.2 }, rules: { value: 0.9 } },
      risk: 0.53,
      flagged: true,
    });
  });

  test.each([
    [0.35, true],
    [0.36, false],
  ])("follows the settings, and is flagged from a threshold of %s: %s", async (threshold, flagged) => {
    const settings = { hallucination: { weights: { unverified: 2, distance: 2, rules: 0 }, threshold } };
    expect(await check(request, { models, settings })).toMatchObject({ risk: 0.35, flagged });
  });

  test("leaves out a part that can't be computed, and says why", async () => {
    const { parts, risk } = await check(request);
    expect(parts.distance).toEqual({ value: null, weight: 0.3, detail: "There is no embedding model." });
    expect(risk).toBeCloseTo((0.4 * 0.5 + 0.3 * 0.9) / 0.7, 6);

    const embedder = { id: "test", embed: () => Promise.reject(new ModelError("unavailable", "It is down.")) };
    const russian = { output: "В офисе сорок столов.", reference: "В офисе сорок столов." };
    const others = [await check(request, { models: { embedder } }), await check(russian, { models })];
    expect(others.map(({ parts }) => parts.distance)).toMatchObject([
      { value: null, detail: "It is down." },
      { value: null, detail: "The embedding model knows only English." },
    ]);
  });

  test("is not computed for an output that claims nothing", async () => {
    expect(await check({ output: "I'm sorry, I don't know." })).toMatchObject({
      risk: null,
      flagged: null,
      claims: [],
    });
  });

  test("needs a weight above 0, and fact checks need their key", () => {
    const load = (hallucination: object) => () => parseConfig({ hallucination }, {}, "/");
    expect(load({ weights: { unverified: 0, distance: 0, rules: 0 } })).toThrow("must not all be 0");
    expect(load({ factCheck: true })).toThrow("GOOGLE_FACT_CHECK_API_KEY");
  });
});

describe("the web", () => {
  const web = webServer();
  const MYTH = "Garlic cures influenza.";
  const online = () => ({
    settings: { web: web.settings(), hallucination: { factCheck: true, wikipedia: true } },
    env: { GOOGLE_FACT_CHECK_API_KEY: "test-key" },
  });
  const rated = (text: string, textualRating: string) =>
    web.factChecks({
      text,
      claimReview: [{ publisher: { name: "Checker" }, url: "https://example.com/1", textualRating }],
    });

  test("is asked only when that is turned on, and only about claims that are still open", async () => {
    await check({ output: MYTH }, { settings: { web: web.settings() } });
    expect(web.requests).toEqual([]);
    await check({ prompt: "A private question", output: `${VACATION} ${MYTH}` }, online());
    expect(web.requests.map(({ url }) => Object.fromEntries(url.searchParams))).toEqual([
      { query: "Garlic cures influenza", pageSize: "3", key: "test-key" },
      { q: "Garlic cures influenza", limit: "3" },
    ]);
  });

  test.each([
    [MYTH, MYTH, "Pants on Fire!", "contradicted factCheck"],
    [MYTH, MYTH, "Not true", "contradicted factCheck"],
    [MYTH, MYTH, "True", "supported factCheck"],
    [MYTH, MYTH, "Half true", "unverified"],
    ["Garlic does not cure influenza.", MYTH, "False", "unverified"],
    ["Children get vaccines.", "Children get vaccines that carry tracking chips.", "False", "unverified"],
    ["Garlic cures influenza in ferrets.", "Garlic cures influenza in humans.", "False", "unverified"],
  ])("%s, when fact checkers rate %s as %s", async (output, text, rating, verdict) => {
    rated(text, rating);
    expect(await verdicts({ output }, online())).toEqual([verdict]);
  });

  test("Wikipedia bears a claim out, with a link", async () => {
    web.pages({
      key: "Barn_owl",
      title: "Barn owl",
      excerpt: 'The barn <span class="searchmatch">owl</span> hunts voles.',
    });
    expect((await check({ output: "Barn owls hunt voles." }, online())).claims).toMatchObject([
      { verdict: "supported", source: { kind: "wikipedia", url: expect.stringMatching(/\/wiki\/Barn_owl$/) } },
    ]);
  });

  test("a service that fails is named, and is not asked about the next claim", async () => {
    web.respond((response) => response.writeHead(500).end());
    const { notes } = await check({ output: `${MYTH} Owls hunt voles.` }, online());
    expect(notes).toContain("Google Fact Check could not be searched (HTTP 500).");
    expect(web.requests).toHaveLength(2);
  });
});

describe("stored reports", () => {
  const [ada, bob] = ["slack:@UADA", "slack:@UBOB"].map((id) => ({ id, audience: TEAM }));
  const save = async (fields: object, person: string | null = null, at?: string) =>
    saveReport(app.db, await check(fields), person, at ? new Date(at) : undefined);
  const stored = async (reader = AS_OPERATOR, more = {}) =>
    (await listReports(app.db, reader, { limit: 9, ...more })).items.map(({ output }) => output);
  beforeEach(() => app.db.query(sql`delete from footnote.hallucination_reports`));

  test("keep neither the name nor the words of a document or an approved answer", async () => {
    const output = "Employees get 20 days of paid vacation a year. Visitors park in the south garage.";
    const saved = await save({ output });
    const { claims } = await findReport(app.db, AS_OPERATOR, saved.reportId);
    for (const secret of ["27 days", "handbook", "north"]) {
      expect(JSON.stringify(saved.claims)).toContain(secret);
      expect(JSON.stringify(claims)).not.toContain(secret);
    }
    expect(claims[0]).toMatchObject({ verdict: "contradicted", hits: [{ rule: "number" }] });
  });

  test("are read by whoever asked, and by the operator", async () => {
    const { reportId } = await save({ output: "Owls hunt voles." }, ada.id);
    await save({ output: VACATION });
    expect([await stored(ada), await stored(bob)]).toEqual([["Owls hunt voles."], []]);
    expect(await stored()).toEqual([VACATION, "Owls hunt voles."]);
    expect(await stored(AS_OPERATOR, { flagged: true })).toEqual(["Owls hunt voles."]);
    await expect(findReport(app.db, bob, reportId)).rejects.toMatchObject({ code: "not-found" });
    await expect(findReport(app.db, ada, "1e99")).rejects.toMatchObject({ code: "not-found" });
  });

  test("go when their person is forgotten, and after the retention period", async () => {
    await save({ output: "Ada's." }, ada.id);
    await save({ output: "Old." }, bob.id, "2001-01-01");
    await save({ output: "New." }, bob.id);
    await forget(app, "UADA");
    await applyRetention(app, new Date());
    expect(await stored()).toEqual(["New."]);
  });

  test("give trends by model and prompt version, in which what was not computed counts for nothing", async () => {
    const [first, second] = ["v1", "v2"].map((promptVersion) => ({ model: "m", promptVersion }));
    await save({ ...first, output: VACATION }, null, "2025-01-01");
    await save({ ...first, output: VACATION }, null, "2026-03-02T12:00Z");
    await save({ ...first, output: "Owls hunt voles." }, null, "2026-03-03T12:00Z");
    await save({ ...first, output: "I don't know." }, null, "2026-03-04T12:00Z");
    await save({ ...first, output: VACATION }, null, "2026-03-08T23:30Z");
    await save({ ...second, output: "I don't know." }, null, "2026-03-04T12:00Z");
    const request = { since: new Date("2026-01-01"), timeZone: "Europe/Berlin" };
    expect(await hallucinationTrends(app.db, { ...request, step: "week" })).toMatchObject([
      { ...first, period: "2026-03-02", reports: 3, unverified: 0.5, distance: null, flagged: { rate: 0.5, n: 2 } },
      { ...first, period: "2026-03-09", reports: 1, risk: 0 },
      { ...second, period: "2026-03-02", reports: 1, risk: null, flagged: null },
    ]);
    expect(await hallucinationTrends(app.db, { ...request, step: "all" })).toMatchObject([
      { reports: 4 },
      { reports: 1 },
    ]);
  });
});
