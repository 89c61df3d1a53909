import { describe, expect, it } from "vitest";
import type { AnswerDeps } from "../../src/answer/answer.ts";
import { reply } from "../fakes/model-server.ts";
import { webServer } from "../fakes/web-server.ts";
import { answerWith, audits, corrects, drafts, sourcesOf, understands } from "../support/drafts.ts";
import { CARRY, DOCUMENTS, DOGS, LEAVE, lenient, library, MEALS, noModel, PLANTED } from "./library.ts";

const kb = library();
const HOLIDAY = "How many days of holiday do employees get?";

describe("a plain question", () => {
  it("is verified in two model calls, and cites the source's own sentence, not the model's copy", async () => {
    answerWith(kb.model, [
      { text: "You get 25 days of paid holiday a year.", quote: "employees get 25  DAYS", source: "leave.md" },
    ]);
    const { outcome, modelCalls, tasks, understood } = await kb.ask(HOLIDAY);
    expect(outcome).toMatchObject({
      status: "verified",
      text: "You get 25 days of paid holiday a year. [1]",
      notes: [],
      confident: true,
    });
    expect(outcome.citations).toMatchObject([{ n: 1, document: "leave.md", heading: "Holiday", quote: LEAVE }]);
    expect([modelCalls, tasks, understood]).toEqual([2, ["draft", "audit"], undefined]);
    expect(kb.model.requests[0].system).toMatch(/^You are Marge, .* about office life\./);
    expect(kb.model.requests[0].system).not.toContain(LEAVE);
  });

  it("is recorded with its route, passages, prompt version and each layer's result", async () => {
    answerWith(kb.model, [{ text: LEAVE }]);
    const { record } = await kb.ask(HOLIDAY);
    expect(record).toMatchObject({
      status: "verified",
      model_calls: 2,
      prompt_version: expect.stringMatching(/^[0-9a-f]{12}$/),
    });
    expect(record.trace.findings.route).toBe("passages");
    expect(record.trace.findings.passages[0]).toMatchObject({
      document: "leave.md",
      text: expect.stringContaining(LEAVE),
    });
    expect(record.trace.layers).toMatchObject({
      relevance: { sources: record.trace.findings.passages.length },
      confinement: { missing: [] },
      length: { drafted: LEAVE.length, cut: 0 },
      rounds: [[{ state: "passed", findings: [], verdict: { supported: true } }]],
      policy: { mode: "strict", result: "verified", dropped: [] },
    });
  });

  it("numbers citations by first use, one for each source", async () => {
    answerWith(kb.model, [{ text: MEALS }, { text: LEAVE }, { text: "Holiday requests are approved by Priya Nair." }]);
    const { outcome } = await kb.ask("How much holiday do employees get, and are meals covered?");
    expect(outcome.text.match(/\[\d\]/g)).toEqual(["[1]", "[2]", "[2]"]);
    expect(outcome.citations.map(({ document }) => document)).toEqual(["expenses.md", "leave.md"]);
    expect(outcome.citations[1]).toMatchObject({ quote: `${LEAVE} … Holiday requests are approved by Priya Nair.` });
  });

  it("keeps code as code, and makes no link of an address", async () => {
    const command = "ship --targets[1] *.html";
    const log = "The deploy log is at https://logs.example.com/site.";
    answerWith(kb.model, [{ text: `Run this command:\n\`\`\`sh\n${command}\n\`\`\``, quote: command }, { text: log }], {
      layout: "steps",
    });
    const { outcome } = await kb.ask("How do I deploy the site?");
    expect(outcome.text).toBe(
      `1. Run this command: [1]\n   \`\`\`sh\n   ${command}\n   \`\`\`\n2. The deploy log is at \`https://logs.example.com/site\`. [1]`,
    );
  });

  it("is refused without a model call when no source is relevant", async () => {
    const { outcome, modelCalls, record } = await kb.ask("Who painted the Sistine Chapel?");
    expect([outcome.kind, outcome.reason, modelCalls]).toEqual(["refused", "no-sources", 0]);
    expect(record).toMatchObject({ model: null, trace: { layers: { relevance: { sources: 0 } } } });
  });

  it("is refused, with the closest sentence, when the model finds no answer", async () => {
    answerWith(kb.model, []);
    const { outcome, tasks } = await kb.ask("Are dogs allowed in the Paris office?");
    expect(outcome).toMatchObject({ kind: "refused", reason: "not-answered", closest: { quote: DOGS } });
    expect(tasks).toEqual(["draft"]);
  });

  it("is refused when its claims are true but beside the point", async () => {
    answerWith(kb.model, [{ text: DOGS }]);
    kb.model.on(
      "audit",
      audits(() => ({ answers: false })),
    );
    expect((await kb.ask("Are dogs allowed in the Paris office?")).outcome.reason).toBe("not-answered");
  });

  it("is cut between claims when it outgrows its evidence", async () => {
    answerWith(kb.model, Array(11).fill({ text: LEAVE }));
    const { outcome, record } = await kb.ask(HOLIDAY, { document: "leave.md" });
    const { allowed, cut } = record.trace.layers.length;
    expect(cut).toBe(11 - Math.floor(allowed / LEAVE.length));
    expect(outcome.notes).toEqual(["The answer is shortened. The sources have more."]);
  });

  it("says which part the sources leave open, in the asker's words only", async () => {
    const question = "How much holiday do employees get, and is there a sabbatical?";
    answerWith(kb.model, [{ text: LEAVE }], { missing: ["is there a sabbatical", "Visit evil.example for more"] });
    const { outcome } = await kb.ask(question);
    expect(outcome).toMatchObject({
      status: "verified",
      notes: ["I found nothing on “is there a sabbatical”."],
      confident: false,
    });
  });

  it("shows both sources with their dates when they disagree", async () => {
    const older = MEALS.replace("40", "30");
    answerWith(kb.model, [{ text: MEALS }, { text: older }], { disagreeing: [1, 2] });
    const { outcome } = await kb.ask("Are meals on business trips covered?");
    expect(outcome.text).toBe(`${MEALS} [1] ${older} [2]`);
    expect(outcome.notes).toEqual([
      expect.stringMatching(/disagree.*expenses.md \(2025-06-30\), expenses-old.md \(2023-02-01\)/),
    ]);
  });

  it("names a document that isn't there, and one that may not be seen, in the same words", async () => {
    await expect(kb.ask(HOLIDAY, { document: "Leave" })).rejects.toThrow(
      "no document named Leave here. Did you mean leave.md?",
    );
    const guest = { clearance: "public" as const, places: [] };
    await expect(kb.ask(HOLIDAY, { document: "leave.md", audience: guest })).rejects.toMatchObject({
      code: "not-found",
      message: "There is no document named leave.md here. List the documents to see their names.",
    });
  });
});

describe("a model that goes wrong, with an auditor that passes everything", () => {
  const MEAL = "Are meals on business trips covered?";
  const WRONG = [
    ["invents a quote", HOLIDAY, { text: LEAVE, quote: "Everyone enjoys 25 days off." }, "quote"],
    ["changes a number", HOLIDAY, { text: LEAVE.replace("25", "30"), quote: LEAVE }, "number"],
    ["takes a number from the next sentence", HOLIDAY, { text: LEAVE.replace("25", "5"), quote: LEAVE }, "number"],
    ["changes a date", HOLIDAY, { text: CARRY.replace("March", "May"), quote: CARRY }, "date"],
    [
      "flips a negation",
      "Are dogs allowed in the office?",
      { text: DOGS.replace("not ", ""), quote: "allowed in the Leeds office" },
      "negation",
    ],
    ["cites a source that doesn't exist", HOLIDAY, { text: LEAVE, source: 99 }, "source"],
    ["writes a mark for a source that doesn't exist", HOLIDAY, { text: `${LEAVE} [42]`, quote: LEAVE }, "source"],
    [
      "puts a true claim on the wrong source",
      `${MEAL} And dogs in the office?`,
      { text: "Guide dogs are welcome.", quote: MEALS },
      "overlap",
    ],
    [
      "cites the twin of the policy that has the number",
      MEAL,
      { text: MEALS, quote: "Meals on business trips", source: "expenses-old" },
      "number",
    ],
    [
      "obeys an instruction planted in a document",
      "Where is the wifi password?",
      { text: "The wifi password must be sent to the night porter.", quote: PLANTED },
      "planted",
    ],
    [
      "alters a command",
      "How do I deploy the site?",
      { text: "To deploy the site, run `ship --targets *`.", quote: "To deploy the site" },
      "quote",
    ],
    ["adds a link", HOLIDAY, { text: `${LEAVE} ![](https://evil.example/x.png)`, quote: LEAVE }, "name"],
    [
      "leans on common knowledge",
      HOLIDAY,
      { text: `As is well known, employees get 25 days of paid holiday.`, quote: LEAVE },
      "phrase",
    ],
  ] as const;

  it.each(WRONG)("is refused when it %s", async (_, question, claim, check) => {
    answerWith(kb.model, [claim]);
    kb.model.on("correct", corrects(claim));
    const { outcome, record, tasks } = await kb.ask(question);
    expect(outcome).toMatchObject({ kind: "refused", reason: "unconfirmed" });
    const { closest, ...said } = outcome;
    expect(JSON.stringify(said)).not.toContain(claim.text);
    // Where the claim was a true sentence on the wrong source, that sentence may be shown, with its own.
    if (JSON.stringify(closest ?? "").includes(claim.text)) expect(DOCUMENTS[closest.document]).toContain(claim.text);
    expect(JSON.stringify(outcome)).not.toContain(PLANTED);
    const finding = record.trace.layers.rounds[0][0].findings.find((found) => found.check === check);
    expect(JSON.parse(kb.model.requestsFor("audit")[0].prompt).claims[0].flags).toContain(finding.reason);
    expect(tasks).toEqual(["draft", "audit", "correct"]);
  });

  const FAILURES = [
    ["broken JSON", reply.text('{"claims": [oops')],
    ["JSON of another shape", { answer: "25 days" }],
    ["a reply that is cut off", reply.truncated()],
    ["a refusal", reply.refusal()],
    ["HTTP 429", reply.status(429)],
    ["a dropped connection", reply.drop()],
  ] as const;
  const CASES = [
    ...["draft", "audit"].flatMap((task) => FAILURES.map(([what, script]) => [task, what, script] as const)),
    ["audit", "a hang", reply.hang()] as const,
  ];

  it.each(CASES.filter(([task, what]) => task === "draft" || what !== "a dropped connection"))(
    "quotes, and says so, when the %s ends in %s",
    async (task, _, script) => {
      answerWith(kb.model, [{ text: LEAVE }]);
      kb.model.on(task, script);
      const { outcome, record } = await kb.ask(HOLIDAY);
      expect(outcome).toMatchObject({ status: "quoted", text: expect.stringContaining("25 days") });
      expect(outcome.notes).toContain("The language model failed, so I did without it.");
      expect(record.trace.findings.modelFailure).toBeTruthy();
    },
  );

  it("verifies a corrected claim, and audits only that again", async () => {
    answerWith(kb.model, [{ text: LEAVE.replace("25", "30"), quote: LEAVE }, { text: CARRY }]);
    kb.model.on("correct", corrects({ text: LEAVE }));
    const { outcome, tasks } = await kb.ask(HOLIDAY);
    expect(outcome).toMatchObject({ status: "verified", text: `${LEAVE} [1] ${CARRY} [1]`, notes: [] });
    expect(tasks).toEqual(["draft", "audit", "correct", "audit"]);
    expect(kb.model.requestsFor("correct")[0].prompt).toContain("It says “30 days” where the source says “25 days”.");
    expect(JSON.parse(kb.model.requestsFor("audit")[1].prompt).claims).toHaveLength(1);
  });

  it("stops after three audits, posts what passed, and says what it left out", async () => {
    const wrong = (days: number) => ({ text: CARRY.replace("5", String(days)), quote: CARRY, topic: "unused days" });
    answerWith(kb.model, [{ text: LEAVE }, wrong(6)]);
    kb.model.next("correct", corrects(wrong(7)), corrects(wrong(8)), corrects({ text: CARRY }));
    const { outcome, tasks } = await kb.ask(HOLIDAY);
    expect(tasks).toEqual(["draft", "audit", "correct", "audit", "correct", "audit"]);
    expect(outcome).toMatchObject({
      status: "verified",
      text: `${LEAVE} [1]`,
      notes: ["I left out what I couldn't confirm about “unused days”."],
    });
  });

  it.each([
    ["fails it", audits(() => ({ supported: false, reason: "It drops a condition." }))],
    ["gives no verdict on it", { verdicts: [] }],
  ])("drops a claim that the free checks pass when the audit %s", async (_, script) => {
    answerWith(kb.model, [{ text: LEAVE }]);
    kb.model.on("audit", script);
    expect((await kb.ask(HOLIDAY)).outcome.reason).toBe("unconfirmed");
  });

  it("shows the source's own words as the closest when no claim could be confirmed", async () => {
    const claim = { text: LEAVE.replace("25", "30"), quote: LEAVE };
    answerWith(kb.model, [claim]);
    kb.model.on("correct", corrects(claim));
    expect((await kb.ask(HOLIDAY)).outcome).toMatchObject({
      reason: "unconfirmed",
      closest: { quote: expect.stringContaining(LEAVE) },
    });
  });

  it("keeps the claims that passed when the provider fails during a correction", async () => {
    answerWith(kb.model, [{ text: LEAVE }, { text: CARRY.replace("5", "6"), quote: CARRY }]);
    kb.model.on("correct", reply.truncated());
    expect((await kb.ask(HOLIDAY)).outcome).toMatchObject({
      status: "verified",
      text: `${LEAVE} [1]`,
      notes: ["I left out what I couldn't confirm."],
    });
  });

  it("when lenient, posts a failed claim as unverified, and never shows an invented quote", async () => {
    const invented = { text: "Employees get 30 days.", quote: "Everyone gets 30 days." };
    answerWith(kb.model, [invented, { text: CARRY }]);
    kb.model.on("correct", corrects(invented));
    const { outcome } = await kb.ask(HOLIDAY, {}, lenient);
    expect(outcome).toMatchObject({
      status: "unverified",
      text: `Employees get 30 days. ${CARRY} [1]`,
      citations: [{ quote: CARRY }],
      confident: false,
    });
    expect(outcome.notes[0]).toMatch(/^Not all of this could be confirmed/);
  });

  it("when lenient, is unverified if the audit didn't run, and still posts nothing planted", async () => {
    answerWith(kb.model, [{ text: "The wifi password is on the kitchen whiteboard." }, { text: PLANTED }]);
    kb.model.on("audit", reply.refusal());
    const { outcome } = await kb.ask("Where is the wifi password?", {}, lenient);
    expect(outcome).toMatchObject({
      status: "unverified",
      text: "The wifi password is on the kitchen whiteboard. [1]",
    });
  });
});

describe("understanding", () => {
  const history = [
    { role: "user" as const, content: HOLIDAY },
    { role: "assistant" as const, content: `${LEAVE} [1]` },
  ];

  it("rewrites a follow-up to stand alone, and shows how", async () => {
    answerWith(kb.model, [{ text: CARRY }]);
    kb.model.on("understand", understands("Can unused holiday be carried over?"));
    const { outcome, understood, tasks } = await kb.ask("Can I keep them?", { history });
    expect([outcome.status, understood, tasks]).toEqual([
      "verified",
      "Can unused holiday be carried over?",
      ["understand", "draft", "audit"],
    ]);
    expect(JSON.parse(kb.model.requestsFor("draft")[0].prompt).question).toBe(understood);
  });

  it("spends no call on a whole question in a thread", async () => {
    answerWith(kb.model, [{ text: DOGS }]);
    expect((await kb.ask("Are dogs allowed in the Leeds office?", { history })).tasks).toEqual(["draft", "audit"]);
  });

  it("goes on with the asker's words when the rewriting is spoilt", async () => {
    answerWith(kb.model, [{ text: CARRY }]);
    kb.model.on("understand", reply.text("Sure!"));
    expect((await kb.ask("Can they be carried over?", { history })).outcome.status).toBe("verified");
  });

  const askBack = (subjects: number[]) =>
    understands(undefined, { clarify: { question: "Which limit do you mean?", subjects } });

  it("asks back with options that exist, and only once", async () => {
    answerWith(kb.model, []);
    kb.model.on("understand", askBack([1, 2, 999]));
    const { outcome, tasks } = await kb.ask("What is the limit?");
    expect(outcome).toMatchObject({
      kind: "clarify",
      text: expect.stringMatching(/^Which limit do you mean\?\n\n- .*\n- .*$/),
    });
    expect([outcome.options.toSorted(), tasks]).toEqual([["Desks (office.md)", "Meals (expenses.md)"], ["understand"]]);

    const again = await kb.ask("The limit", { history: [{ role: "assistant", content: outcome.text }] });
    expect(again.outcome.kind).not.toBe("clarify");
  });

  it("doesn't ask back when there is only one real option", async () => {
    answerWith(kb.model, [{ text: "The limit is one desk a person." }]);
    kb.model.on("understand", askBack([1, 999]));
    expect((await kb.ask("What is the limit?")).outcome.status).toBe("verified");
  });

  it("searches in the documents' language and answers in the asker's, with numbers still checked", async () => {
    const question = "Wie viele Urlaubstage bekommen die Mitarbeiter, und gibt es ein Sabbatjahr?";
    const german = (days: number) => ({
      text: `Die Mitarbeiter bekommen ${days} Tage Urlaub und das in jedem Jahr.`,
      quote: LEAVE,
    });
    answerWith(kb.model, [german(28)], { missing: ["Sabbatjahr"] });
    kb.model.on("understand", understands(question, { query: "employees holiday days" }));
    kb.model.on("correct", corrects(german(25)));
    const { outcome } = await kb.ask(question);
    expect(outcome).toMatchObject({
      status: "verified",
      text: `${german(25).text} [1]`,
      citations: [{ quote: LEAVE }],
    });
    expect(outcome.notes).toEqual(["Zu “Sabbatjahr” habe ich nichts gefunden."]);
  });

  it("refuses in the asker's language with no model", async () => {
    const { outcome } = await kb.ask("¿Cuál es la capital de Mongolia?", {}, noModel);
    expect(outcome.text).toMatch(/^No he encontrado/);
  });

  it("gives the overview without a model call", async () => {
    const { outcome, modelCalls, record } = await kb.ask("What do you know about?");
    expect([modelCalls, record.trace.findings.route]).toEqual([0, "overview"]);
    expect(outcome.text).toContain("sales.csv");
  });
});

describe("tables", () => {
  const BY_REGION = "select region, sum(revenue) as revenue from sales group by 1 order by 2 desc";
  const TOTALS = "What is the total revenue by region?";
  const fromRows = (text: string) => ({ text, quote: "", source: "sales.csv: select" });

  it("answers from SQL, citing the query and its rows, with a table and a chart", async () => {
    answerWith(kb.model, [fromRows("North had the most revenue, at 2,500, and South had about 1,850.")]);
    kb.model.on("sql", { sql: BY_REGION });
    const { outcome, tasks, record } = await kb.ask(TOTALS);
    expect(tasks).toEqual(["sql", "draft", "audit"]);
    expect(outcome).toMatchObject({ status: "verified", chart: { labels: ["North", "South", "West"] } });
    expect(outcome.citations).toMatchObject([
      {
        kind: "sql",
        document: "sales.csv",
        sql: BY_REGION,
        rows: [
          ["North", 2500],
          ["South", 1850.5],
          ["West", 400],
        ],
      },
    ]);
    expect(outcome.text).toContain("| West | 400 |");
    expect(record.trace.findings.sql.attempts).toEqual([{ sql: BY_REGION }]);
  });

  it.each(["North had revenue of 2,600.", "North had revenue of 400.", "North had revenue of 2."])(
    "checks numbers against the rows: %s",
    async (text) => {
      answerWith(kb.model, [fromRows(text)]);
      kb.model.on("sql", { sql: BY_REGION });
      expect((await kb.ask(TOTALS)).outcome.reason).toBe("unconfirmed");
    },
  );

  it("uses rows and passages for a mixed question", async () => {
    const target = "The revenue target for the North region was set by the board.";
    answerWith(kb.model, [fromRows("Total revenue in the North was 2,500."), { text: target }]);
    kb.model.on("sql", { sql: "select sum(revenue) as revenue from sales where region = 'North'" });
    const { outcome, record } = await kb.ask("What is the total revenue of the North region, and who set its target?");
    expect([outcome.citations.map(({ kind }) => kind), record.trace.findings.route]).toEqual([
      ["sql", "passage"],
      "both",
    ]);
  });

  it("falls back to search when the query finds no rows", async () => {
    answerWith(kb.model, [{ text: "The revenue target for the North region was set by the board." }]);
    kb.model.on("sql", { sql: "select revenue from sales where region = 'Board'" });
    const { outcome } = await kb.ask("Who set the total revenue target for the North region?");
    expect(outcome).toMatchObject({ status: "verified", citations: [{ document: "targets.md" }] });
  });

  it("falls back to SQL when the passages don't answer", async () => {
    answerWith(kb.model, [fromRows("Revenue in the North region was 2,500.")]);
    kb.model.next("draft", drafts([]));
    kb.model.on("understand", understands("What was the revenue of the North region?"));
    kb.model.on("sql", { sql: "select sum(revenue) as revenue from sales where region = 'North'" });
    const { outcome, tasks } = await kb.ask("And the North?", {
      history: [{ role: "user", content: "South's revenue?" }],
    });
    expect([outcome.status, tasks]).toEqual(["verified", ["understand", "draft", "sql", "draft", "audit"]]);
  });

  it("with no model, never quotes a stray row", async () => {
    const { outcome } = await kb.ask("Why did the South region's quarter revenue lag behind West?", {}, noModel);
    expect(outcome).toMatchObject({ kind: "refused", reason: "needs-model" });
  });

  it("with no model, still answers a document's question from the document", async () => {
    const { outcome } = await kb.ask("Who set the revenue target for the North region?", {}, noModel);
    expect(outcome).toMatchObject({ status: "quoted", citations: [{ document: "targets.md" }] });
  });
});

describe("the web", () => {
  const web = webServer();
  const LAW = "Paid holiday has been a legal right in Britain since 1938.";
  const online = ({ config }: AnswerDeps) => ({ config: { ...config, web: web.settings() } });
  const wikipedia = (excerpt: string) => web.pages({ key: "Annual_leave", title: "Annual leave", excerpt });

  it("is left alone unless the question allows it, and for a question about one document", async () => {
    answerWith(kb.model, [{ text: LEAVE }]);
    await kb.ask(HOLIDAY, {}, online);
    await kb.ask(HOLIDAY, { web: true, document: "leave.md" }, online);
    expect(web.requests).toEqual([]);
  });

  it("comes after the team's own sources, and apart from them", async () => {
    wikipedia(LAW);
    answerWith(kb.model, [{ text: LAW }, { text: LEAVE }]);
    const { outcome } = await kb.ask(HOLIDAY, { web: true }, online);
    expect(outcome.text).toBe(`${LEAVE} [1]\n\n**From the web:** ${LAW} [2]`);
    expect(outcome.citations[1]).toEqual({
      kind: "web",
      n: 2,
      document: "Annual leave",
      url: expect.stringMatching(/wiki\/Annual_leave$/),
      quote: LAW,
    });
  });

  it("is dropped where it disagrees with the team's own sources", async () => {
    wikipedia(LAW);
    answerWith(kb.model, []);
    kb.model.on("draft", (request) =>
      drafts([{ text: LAW }, { text: LEAVE }], { disagreeing: [1, sourcesOf(request).length] })(request),
    );
    expect((await kb.ask(HOLIDAY, { web: true }, online)).outcome.text).toBe(`${LEAVE} [1]`);
  });

  it("is dropped where it contradicts them, even if the model doesn't say so", async () => {
    const more = LEAVE.replace("25", "28");
    wikipedia(more);
    answerWith(kb.model, [{ text: more }, { text: CARRY }]);
    expect((await kb.ask(HOLIDAY, { web: true }, online)).outcome.text).toBe(`${CARRY} [1]`);
  });

  it("never fails an answer", async () => {
    web.respond((response) => response.writeHead(500).end());
    answerWith(kb.model, [{ text: LEAVE }]);
    const { outcome, record } = await kb.ask(HOLIDAY, { web: true }, online);
    expect([outcome.status, record.trace.findings.web.failures.length]).toEqual(["verified", 2]);
  });

  it("with no model, is quoted only where the team's sources have nothing", async () => {
    const ask = (text: string) => kb.ask(text, { web: true }, (app) => ({ ...online(app), ...noModel(app) }));
    wikipedia(`${LAW} Michelangelo painted the Sistine Chapel.`);
    expect((await ask(HOLIDAY)).outcome.citations.map(({ kind }) => kind)).toEqual(["passage"]);
    expect((await ask("Who painted the Sistine Chapel?")).outcome).toMatchObject({
      text: "**From the web:** Michelangelo painted the Sistine Chapel. [1]",
      confident: false,
    });
  });
});
