import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { saveCollection } from "../../../src/access/collections.ts";
import { feedbackOn } from "../../../src/quality/feedback.ts";
import { forget } from "../../../src/quality/privacy/forget.ts";
import { applyRetention } from "../../../src/quality/privacy/retention.ts";
import { sql } from "../../../src/store/database.ts";
import { modelServer } from "../../fakes/model-server.ts";
import { webServer } from "../../fakes/web-server.ts";
import { testApp } from "../../support/app.ts";
import { answerWith, understands } from "../../support/drafts.ts";
import { textsOf, visitor } from "./visitor.ts";

const LEAVE = "Employees get 25 days of holiday a year.";
const HANDBOOK = `# Handbook\n\n## Holiday\n\n${LEAVE} Unused days lapse in March.\n\n## Desks\n\nThe limit is one desk a person.`;
const HOLIDAY = "How many days of holiday do employees get?";

const model = await modelServer();
const web = webServer();
const app = await testApp(model.env("openai"));
const quoting = { ...app, models: { ...app.models, llm: undefined } };
const [member, admin] = [await visitor(app, "member"), await visitor(app, "admin")];
const reader = await visitor(quoting, "member", { id: "slack:@UREADER" });

beforeAll(async () => {
  model.on("describe_table", { summary: "", columns: [] });
  await app.add("handbook.md", HANDBOOK);
  await app.add("meals.md", "# Meals\n\nThe limit for a meal is 30 euros.");
  await app.add("sales.csv", "region,amount\nNorth,10\nSouth,25\nEast,7\nNorth,5\n");
});
beforeEach(() => {
  model.reset();
  answerWith(model, [{ text: LEAVE }]);
});
afterAll(() => Promise.all([app.close(), model.close()]));

describe("asking", () => {
  it("tells each step as it begins, and ends with the answer and a link to its source", async () => {
    const { id, steps, html, text } = await member.ask(HOLIDAY);
    expect(steps.slice(-2)).toEqual(["Writing the answer", "Checking each claim against its source"]);
    expect(steps).toContain("Searching the documents");
    expect(text).toMatch(/25 days.*handbook\.md.*Verified against the sources/s);
    expect(html).toContain(`href="/sources/${id}/1"`);
  });

  it("answers a follow-up in the light of the conversation, which only its owner can open or add to", async () => {
    const { conversation } = await member.ask(HOLIDAY);
    await member.ask("And when do they lapse?", { conversation });
    expect(model.requestsFor("understand").at(-1)?.prompt).toContain(HOLIDAY);
    expect(await member.text(`/ask/${conversation}`)).toMatch(/How many days.*And when do they lapse/s);
    expect(await member.html("/ask")).toContain(`/ask/${conversation}`);

    expect((await admin.get(`/ask/${conversation}`)).status).toBe(404);
    model.requests.length = 0;
    await admin.ask("And is the holiday paid?", { conversation });
    expect(model.requests.map(({ prompt }) => prompt).join()).not.toContain(HOLIDAY);
    expect(await member.text(`/ask/${conversation}`)).not.toContain("holiday paid");
  });

  it("offers a question back as buttons, each once, and asks the one that is pressed", async () => {
    model.next("understand", understands(undefined, { clarify: { question: "Which limit?", subjects: [1, 2] } }));
    const { conversation, html } = await member.ask("What is the limit?");
    const options = textsOf("button", html);
    expect([options.length, textsOf("li", html)]).toEqual([2, []]);
    expect((await member.ask("half typed", { conversation, choice: options[0] })).text).toContain(options[0]);
  });

  it("works as a plain form too", async () => {
    const response = await member.post("/ask", { conversation: randomUUID(), question: HOLIDAY }, "text/html");
    expect(await member.text(response.headers.get("location") ?? "")).toContain("25 days");
  });

  it("says what is wrong with an empty or an overlong question, and records no thanks", async () => {
    expect((await member.ask("  ")).problem).toBe("The question is empty.");
    expect((await member.ask("why ".repeat(1001))).problem).toContain("4000 characters at most");
    expect(await member.ask("thanks!")).toMatchObject({ id: undefined, text: "thanks!Glad to help." });
  });

  it("lets admins alone switch the model and search the web", async () => {
    Object.assign(app.config.web, web.settings());
    for (const fields of [{ model: "none" }, { web: "on" }]) {
      expect((await member.ask(HOLIDAY, fields)).problem).toContain("Only admins");
    }
    expect(await member.html("/ask")).not.toContain('name="model"');
    expect((await admin.ask(HOLIDAY, { model: "none" })).text).toContain("Quoted from the sources");
    expect([model.requests, web.requests]).toEqual([[], []]);
    expect((await admin.ask(HOLIDAY, { web: "on" })).steps).toContain("Searching the web");
    expect((await admin.post("/ask", { conversation: randomUUID(), question: HOLIDAY, model: "gemini" })).status).toBe(
      400,
    );
  });

  it("keeps to the bots' limit for each person, and to the team's budget", async () => {
    const limited = (limits: object) => ({
      ...app,
      config: { ...app.config, limits: { ...app.config.limits, ...limits } },
    });
    const eager = await visitor(limited({ questionsPerHour: 1 }), "member", { id: "slack:@UEAGER" });
    expect((await eager.ask(HOLIDAY)).problem).toBeUndefined();
    expect((await eager.ask(HOLIDAY)).problem).toContain("1 question an hour");
    const late = await visitor(limited({ dailyTokens: 1 }), "member");
    expect((await late.ask(HOLIDAY)).text).toMatch(/budget for today is used up.*Quoted/s);
  });

  it("suggests questions that get answers, and none about what a guest may not see", async () => {
    const suggestions = textsOf("button", await reader.html("/ask")).filter((words) => words.endsWith("?"));
    expect(suggestions).toHaveLength(4);
    for (const question of suggestions) expect((await reader.ask(question)).text).not.toContain("Not answered");
    const guest = await (await visitor(app, "guest")).text("/ask");
    expect(guest).toContain("Nothing to answer from yet");
    expect(guest).not.toMatch(/holiday|Knowledge|Settings/i);
  });

  it("takes a vote, its reasons and its withdrawal, from someone who may read the answer", async () => {
    const { id = "" } = await member.ask(HOLIDAY);
    await member.post(`/ask/answers/${id}/feedback`, { "reasons[]": ["wrong", "outdated"], comment: "It is 28." });
    expect(await feedbackOn(app.db, id)).toEqual([{ reasons: ["wrong", "outdated"], comment: "It is 28." }]);
    expect((await reader.post(`/ask/answers/${id}/vote`, { vote: "up" })).status).toBe(404);
    await member.post(`/ask/answers/${id}/vote`, { vote: "down", before: "down" });
    expect(await app.db.query(sql`select vote from footnote.votes where answer_id = ${id}`)).toEqual([{ vote: null }]);
  });

  it("keeps no copy of a question past retention, and nothing of someone who is forgotten", async () => {
    const leaver = await visitor(quoting, "member", { id: "slack:@ULEAVER" });
    const { id, conversation } = await leaver.ask("Is the holiday long enough for Zanzibar?");
    await leaver.ask("And when do they lapse?", { conversation });
    await app.db.query(sql`update footnote.answers set asked_at = now() - interval '40 days' where id = ${id}`);
    await applyRetention({ ...app, config: { ...app.config, privacy: { retentionDays: 30 } } }, new Date());
    const left = await app.db.query(sql`select question, trace from footnote.answers where asker = 'slack:@ULEAVER'`);
    expect([left.length, /zanzibar/i.test(JSON.stringify(left))]).toEqual([1, false]);
    await forget(app, "ULEAVER");
    expect(await app.db.query(sql`select from footnote.console_turns where conversation = ${conversation}`)).toEqual(
      [],
    );
  });
});

describe("a footnote", () => {
  it("opens its document with only the quote highlighted, and gives the original as a download", async () => {
    const path = `/sources/${(await member.ask(HOLIDAY)).id}/1`;
    expect(textsOf("mark", await member.html(path))).toEqual([LEAVE]);
    expect(await member.text(path)).toContain("The limit is one desk a person.");
    const original = await member.get(`${path}/original`);
    expect([original.headers.get("content-disposition"), await original.text()]).toEqual([
      expect.stringMatching(/^attachment; filename="handbook.md"/),
      HANDBOOK,
    ]);
    for (const refused of [
      reader.get(path),
      reader.get(`${path}/original`),
      member.get(path.replace(/1$/, "2")),
      member.get("/sources/x/1"),
    ]) {
      expect((await refused).status).toBe(404);
    }
  });

  it("finds a quote deep in a long document, under the heading that was cited", async () => {
    const sections = Array.from(
      { length: 60 },
      (_, i) => `## ${i === 45 ? "Kayak" : `Item ${i}`}\n\nThe deposit is 90 euros.`,
    );
    await app.add("rentals.md", `# Rentals\n\n${sections.join("\n\n")}`);
    const html = await reader.html(`/sources/${(await reader.ask("What is the deposit for a kayak?")).id}/1`);
    expect(html).toContain('<h3>Kayak</h3><p dir="auto"><mark>The deposit is 90 euros.</mark>');
    expect(textsOf("mark", html)).toHaveLength(1);
  });

  it("highlights the row of a table, with its header", async () => {
    await app.add(
      "rates.md",
      "# Rates\n\n| City | Hotel rate |\n| --- | --- |\n| Oslo | 180 euros |\n| Lima | 95 euros |",
    );
    answerWith(model, [{ text: "The hotel rate in Lima is 95 euros.", quote: "Lima | 95 euros" }]);
    const html = await member.html(`/sources/${(await member.ask("What is the hotel rate in Lima?")).id}/1`);
    expect(textsOf("mark", html)).toEqual(["City", "Hotel rate", "Lima", "95 euros"]);
  });

  it("opens a query with its rows, and its answer has the chart", async () => {
    const { id, html } = await reader.ask("total amount by region");
    expect(html).toContain("answer-chart");
    const source = await reader.html(`/sources/${id}/1`);
    expect(textsOf("pre", source)[0]).toMatch(/^select region, sum\(amount\)/);
    expect(textsOf("td", source)).toEqual(["South", "25", "North", "15", "East", "7"]);
  });

  it("says when the document has changed, and shows nothing of one that is closed or removed", async () => {
    const collection = { name: "fleet", visibility: "team", places: [] } as const;
    await saveCollection(app.db, collection);
    await app.add("vans.md", "# Vans\n\nThe van is parked in bay 14.", { collection: "fleet" });
    const { id, conversation } = await reader.ask("Where is the van parked?");
    const seen = async () => `${await reader.text(`/sources/${id}/1`)}${await reader.text(`/ask/${conversation}`)}`;
    await app.add("vans.md", "# Vans\n\nWe sold the van.", { collection: "fleet" });
    expect(await seen()).toContain("no longer says: The van is parked in bay 14.");

    await saveCollection(app.db, { ...collection, visibility: "channels", places: ["slack:C1"] });
    expect(await seen()).not.toMatch(/bay 14|sold|vans\.md/);
    await saveCollection(app.db, collection);
    await app.db.query(sql`delete from footnote.documents where name = 'vans.md'`);
    expect(await seen()).toMatch(/has been removed.*has been removed/s);
    expect(await seen()).not.toMatch(/bay 14|vans\.md/);
  });
});
