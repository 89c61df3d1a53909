import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { operator } from "../../../adapters/cli/operator.ts";
import { listActions } from "../../../src/access/audit.ts";
import { SCOPE_NAMES } from "../../../src/access/scopes.ts";
import { createToken, revokeToken, type TokenRequest } from "../../../src/access/tokens.ts";
import { answerJson } from "../../../src/answer/wire.ts";
import { spentToday } from "../../../src/bot/budget.ts";
import { parseConfig } from "../../../src/config/load.ts";
import { runSuite } from "../../../src/evals/runs/run-suite.ts";
import { readSuite } from "../../../src/evals/suites/suite.ts";
import { createModels } from "../../../src/models/models.ts";
import { sql } from "../../../src/store/database.ts";
import { modelServer, USAGE } from "../../fakes/model-server.ts";
import { QUIET_ENV, type TestApp, testApp } from "../../support/app.ts";
import { answerWith } from "../../support/drafts.ts";
import { folderWith } from "../../support/folders.ts";
import { testHttp, tokenOf } from "../../support/http.ts";
import { FORMS, freshStore } from "../../support/servers.ts";
import { apiClient } from "./client.ts";

const PARKING = "The parking permit costs 40 euros a month.";
const question = "What does the parking permit cost?";

describe.each(FORMS)("the API on the %s store", (form) => {
  let app: TestApp;
  let hono: ReturnType<typeof testHttp>["hono"];
  let api: ReturnType<typeof apiClient>;
  const clientWith = async (request: Partial<TokenRequest> = {}) => apiClient(hono, await tokenOf(app, request));

  beforeAll(async () => {
    app = await testApp(await freshStore(form), { files: { maxMegabytes: 2 } });
    hono = testHttp(app).hono;
    api = await clientWith({ scopes: SCOPE_NAMES });
    await app.add("handbook.md", `# Parking\n\n${PARKING}\n\n# Laptops\n\nLaptops are replaced every three years.`);
  });
  afterAll(() => app.close());

  it("answers a token made with no options just as kb ask --json does", async () => {
    const { json } = await (await clientWith()).post("/ask", { question });
    const printed = JSON.parse(JSON.stringify(answerJson(await app.ask(question))));
    expect(json).toEqual({ ...printed, answerId: json.answerId, ms: json.ms });
    expect(json).toMatchObject({ status: "quoted", citations: [{ n: 1, document: "handbook.md", quote: PARKING }] });
  });

  it("searches, and checks a text", async () => {
    expect((await api.post("/search", { question, limit: 1 })).json.results).toMatchObject([
      { document: "handbook.md" },
    ]);
    const check = async (answer: string) => (await api.post("/check", { answer, contexts: [PARKING] })).json.supported;
    expect([await check(PARKING), await check(PARKING.replace("40", "90"))]).toEqual([true, false]);
  });

  it("adds, pages and removes documents, and logs the removal of another's", async () => {
    expect((await api.upload("x.csv", "city,staff\nOslo,4\n", { name: "offices.csv" })).json).toMatchObject({
      document: "offices.csv",
      status: "added",
      tables: ["offices"],
    });
    await app.add("notes.md", "Bicycles go in the shed.");
    const first = (await api.get("/documents?limit=2")).json;
    const second = (await api.get(`/documents?limit=2&cursor=${first.next}`)).json;
    expect([...first.items, ...second.items].map(({ document }) => document)).toEqual([
      "handbook.md",
      "offices.csv",
      "notes.md",
    ]);
    expect(second.next).toBeNull();

    const remove = async () => (await api.send("DELETE", `/documents/${second.items[0].id}`)).status;
    expect([await remove(), await remove()]).toEqual([200, 404]);
    expect((await listActions(app.db, { limit: 1 })).items).toMatchObject([
      { action: "document.remove", target: "notes.md" },
    ]);
  });

  it("takes a 👎 to review, and serves the correction to the next asker", async () => {
    const asked = { question: "How often are laptops replaced?" };
    const { answerId } = (await api.post("/ask", asked)).json;
    expect((await (await clientWith()).post("/feedback", { answerId, vote: "up" })).status).toBe(404);
    await api.post("/feedback", { answerId, vote: "down", reasons: ["outdated"], comment: "It is four now." });

    expect((await api.get("/answers?vote=down&from=2020-01-01")).json.items).toMatchObject([{ id: answerId, down: 1 }]);
    expect((await api.get(`/answers/${answerId}`)).json.feedback).toMatchObject([{ comment: "It is four now." }]);
    const [item] = (await api.get("/reviews")).json.items;
    // The judge passed it, so it stands in the queue of disagreements too.
    expect(item.reasons).toEqual(["thumbs-down"]);
    expect((await api.get(`/reviews/${item.id}`)).json).toMatchObject({
      ...asked,
      feedback: [{ reasons: ["outdated"] }],
    });
    const verdict = { verdict: "wrong", correction: "Every four years.", ratings: { factual: 1 } };
    expect((await api.post(`/reviews/${item.id}`, verdict)).json).toMatchObject({ state: "decided", verdict: "wrong" });
    expect((await api.post("/ask", asked)).json).toMatchObject({ status: "approved", text: "Every four years." });
  });

  it("reads and compares evaluation runs", async () => {
    const suite = { cases: [{ question, reference: "40 euros a month" }], variants: { a: {}, b: { passages: 2 } } };
    await runSuite(
      await readSuite(join(folderWith({ "suite.yaml": JSON.stringify(suite) }), "suite.yaml"), app.notices),
      app,
    );
    const [{ id }] = (await api.get("/evaluations")).json.items;
    expect((await api.get("/evaluations/latest")).json).toMatchObject({
      id,
      cases: [{ results: { a: { verdict: "correct" } } }],
    });
    expect((await api.get(`/evaluations/${id}:b/comparison?with=${id}:a`)).json).toMatchObject({
      a: { variant: "b" },
      paired: 1,
    });
  });

  it("reads a body with a byte order mark, or in UTF-16, as PowerShell sends it", async () => {
    for (const encoding of ["utf8", "utf16le"] as const) {
      const { json } = await api.post("/ask", Buffer.from(`\ufeff${JSON.stringify({ question })}`, encoding));
      expect(json.status).toBe("quoted");
    }
  });

  it.each<[string, () => ReturnType<typeof api.get>, number, string]>([
    ["broken JSON", () => api.post("/ask", '{"question":'), 400, "usage"],
    ["no body", () => api.post("/ask", ""), 400, "usage"],
    ["a list for a body", () => api.post("/ask", [{ question }]), 400, "usage"],
    ["a blank question", () => api.post("/ask", { question: " \u0000" }), 400, "usage"],
    ["an oversize body", () => api.post("/ask", { question: "x".repeat(2 ** 20) }), 413, "too-large"],
    ["an oversize file", () => api.upload("big.txt", "x".repeat(3 * 2 ** 20)), 413, "too-large"],
    ["a damaged file", () => api.upload("report.pdf", "%PDF-1.7 and no more"), 422, "corrupt"],
    ["JSON for a file", () => api.post("/documents", { file: "a.md" }), 400, "usage"],
    ["an unknown collection", () => api.upload("a.md", "Text.", { collection: "nowhere" }), 404, "not-found"],
    ["a wrong method", () => api.get("/ask"), 405, "wrong-method"],
    ["a wrong path", () => api.get("/asks"), 404, "not-found"],
    ["a made-up cursor", () => api.get("/documents?cursor=%00"), 400, "usage"],
    ["a page that is too long", () => api.get("/answers?limit=201"), 400, "usage"],
    ["a number past the database's", () => api.get("/reviews/99999999999"), 400, "usage"],
    ["an id that is none", () => api.get("/answers/%00"), 404, "not-found"],
  ])("gives the one error shape for %s", async (_what, send, status, code) => {
    expect(await send()).toMatchObject({ status, json: { error: { code } } });
  });

  it("tells a caller nothing of a fault of its own", async () => {
    const broken = { ...app, models: undefined as never };
    const { status, json } = await apiClient(testHttp(broken).hono, await tokenOf(app)).post("/ask", { question });
    expect([status, json.error]).toEqual([
      500,
      { code: "internal", message: expect.stringMatching(/^Something went wrong/) },
    ]);
  });

  it("limits a token's requests across servers, and lets it in again the next minute", async () => {
    const token = await tokenOf(app, { perMinute: 3 });
    const list = () => apiClient(testHttp(app).hono, token).get("/documents");
    const replies = await Promise.all([1, 2, 3, 4, 5].map(list));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 200, 429, 429]);
    expect(Number((await list()).headers.get("retry-after"))).toBeGreaterThan(0);
    expect((await api.get("/documents")).status).toBe(200);
    await app.db.query(sql`update footnote.tokens set window_start = window_start - interval '1 minute'`);
    expect((await list()).headers.get("ratelimit-remaining")).toBe("2");
  });

  it("spends one statement on an unknown token, which is too long to guess, and neither reads nor stores more", async () => {
    const token = await tokenOf(app);
    expect(Buffer.from(token.slice("kb_".length), "base64url")).toHaveLength(32);
    const stored = () => app.db.query(sql`select * from footnote.tokens order by id`);
    const before = await stored();
    const query = vi.fn((statement) => app.db.query(statement));
    const headers = { authorization: `Bearer ${token}x` };
    const request = new Request("http://localhost/api/v1/ask", { method: "POST", headers, body: "{}" });
    expect((await testHttp({ ...app, db: { ...app.db, query } }).hono.request(request)).status).toBe(401);
    expect([query.mock.calls.length, request.bodyUsed, await stored()]).toEqual([1, false, before]);
  });

  it("stops a revoked token at once, and frees its name", async () => {
    const create = () => createToken(app.db, operator(), { name: "helpdesk" });
    const old = apiClient(hono, (await create()).token);
    await expect(create()).rejects.toMatchObject({ code: "duplicate" });
    await revokeToken(app.db, operator(), "helpdesk");
    const renewed = apiClient(hono, (await create()).token);
    expect([(await old.get("/documents")).status, (await renewed.get("/documents")).status]).toEqual([401, 200]);
  });

  it("counts questions in the team's model budget, and quotes once it is used up", async ({ onTestFinished }) => {
    const model = await modelServer();
    onTestFinished(model.close);
    answerWith(model, [{ text: PARKING }]);
    const config = parseConfig({ limits: { dailyTokens: 1 } }, { ...QUIET_ENV, ...model.env() }, "/");
    const client = apiClient(
      testHttp({ ...app, config, models: createModels(config, app.notices) }).hono,
      await tokenOf(app),
    );
    const { json } = await client.post("/ask", { question });
    expect(json.status).toBe("verified");
    expect((await spentToday(app.db)).tokens).toBe(json.modelCalls * (USAGE.inputTokens + USAGE.outputTokens));
    const notes = [expect.stringContaining("budget")];
    expect((await client.post("/ask", { question })).json).toMatchObject({ status: "quoted", modelCalls: 0, notes });
  });

  it("gives metrics that count each answer once, and don't fall when old answers are deleted", async () => {
    const headers = { authorization: `Bearer ${await tokenOf(app, { scopes: ["metrics"] })}` };
    const scrape = async () => (await (await testHttp(app).hono.request("/metrics", { headers })).text()).split("\n");
    await app.db.query(sql`delete from footnote.answers`);
    const { answerId } = (await api.post("/ask", { question })).json;
    await api.post("/ask", { question });
    await app.db.query(sql`
      update footnote.answers set ms = 2000, model = 'a "model"', model_calls = 2, input_tokens = 70, output_tokens = 5,
        cost = 0.25, trace = jsonb_set(trace, '{timings}', '{"search": 40, "draft": 1500}'),
        asked_at = asked_at - (id <> ${answerId})::int * interval '1 hour'`);
    await api.post("/feedback", { answerId, vote: "up" });
    const expected = expect.arrayContaining([
      'footnote_answers_total{status="quoted",surface="api"} 2',
      "footnote_answer_seconds_sum 4",
      'footnote_step_seconds_bucket{le="1",step="draft"} 0',
      'footnote_step_seconds_bucket{le="2.5",step="draft"} 2',
      'footnote_step_seconds_bucket{le="+Inf",step="search"} 2',
      'footnote_model_tokens_total{model="a \\"model\\"",direction="input"} 140',
      'footnote_model_cost_total{model="a \\"model\\""} 0.5',
      'footnote_score{score="satisfaction"} 1',
      'footnote_queue_depth{queue="questions"} 0',
    ]);
    expect(await Promise.all([scrape(), scrape()])).toEqual([expected, expected]);
    await app.db.query(sql`delete from footnote.answers where id <> ${answerId}`);
    expect(await scrape()).toEqual(expected);
  });
});
