import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { callerOf } from "../../../src/access/caller.ts";
import { saveCollection } from "../../../src/access/collections.ts";
import { SCOPE_NAMES, TEAM_WIDE_SCOPES } from "../../../src/access/scopes.ts";
import { createToken } from "../../../src/access/tokens.ts";
import { findDocument } from "../../../src/ingest/documents.ts";
import { addFact } from "../../../src/quality/approved/facts.ts";
import { castVote } from "../../../src/quality/votes.ts";
import { testApp } from "../../support/app.ts";
import { testHttp, tokenOf } from "../../support/http.ts";
import { apiClient, mcpClient } from "./client.ts";

const app = await testApp();
const { hono } = testHttp(app);
afterAll(() => app.close());

/** Each collection's secret is in its files' names, their text, a column's name and a cell. No probe holds one. */
const SECRETS = { public: "puffin", team: "tapir", sales: "serval", board: "bongo", minutes: "marten" };
const TIEABLE = SCOPE_NAMES.filter((scope) => !TEAM_WIDE_SCOPES.includes(scope));
const secretsIn = (said: unknown) =>
  Object.values(SECRETS).filter((secret) => JSON.stringify(said).toLowerCase().includes(secret));

beforeAll(async () => {
  await saveCollection(app.db, { name: "sales", visibility: "team", places: [] });
  for (const name of ["board", "minutes"])
    await saveCollection(app.db, { name, visibility: "channels", places: ["slack:CBOARD"] });
  for (const [collection, secret] of Object.entries(SECRETS)) {
    await app.add(`${secret}.md`, `The ${collection} mascot is the ${secret}.`, { collection });
    await app.add(`${collection}_pay.csv`, `unit,${secret}_bonus\n${secret},7\nother,9\n`, { collection });
  }
});

const QUESTIONS = [
  ...Object.keys(SECRETS).flatMap((name) => [
    { question: `What is the ${name} mascot?` },
    { question: "What columns does it have?", document: `${name}_pay.csv` },
  ]),
  { question: "What do you know about?" },
  { question: "What is it?", document: ".md" },
];

async function allFromApi(token: string) {
  const api = apiClient(hono, token);
  const replies = [await api.get("/documents")];
  for (const body of QUESTIONS) replies.push(await api.post("/ask", body), await api.post("/search", body));
  return replies.map(({ json }) => json);
}

async function allFromMcp(token: string) {
  const client = await mcpClient(hono, token);
  const calls = [
    { name: "list_tables", arguments: {} },
    ...QUESTIONS.flatMap((body) => ["ask", "search"].map((name) => ({ name, arguments: body }))),
    ...Object.keys(SECRETS).flatMap((name) => [
      { name: "describe_table", arguments: { name: `${name}_pay` } },
      { name: "query_tables", arguments: { sql: `select * from ${name}_pay` } },
    ]),
  ];
  return Promise.all(calls.map((call) => client.callTool(call)));
}

describe.each([
  ["the API", allFromApi],
  ["MCP", allFromMcp],
])("through %s", (_way, allFrom) => {
  it.each([
    [[], ["puffin", "tapir", "serval"]],
    [["sales"], ["serval"]],
    [["public"], ["puffin"]],
    [["board"], ["bongo"]],
  ])("a token tied to %j learns of %j and nothing else", async (collections, secrets) => {
    expect(secretsIn(await allFrom(await tokenOf(app, { collections })))).toEqual(secrets);
  });
});

it("lets a token write only to its own collections", async () => {
  const api = apiClient(hono, await tokenOf(app, { collections: ["sales"], scopes: TIEABLE }));
  const theirs = await findDocument(app.db, "team", "tapir.md");
  expect((await api.send("DELETE", `/documents/${theirs?.id}`)).status).toBe(404);
  expect((await api.upload("tapir.md", "Replaced.", { collection: "team" })).status).toBe(404);
  await api.upload("prices.md", "A bell costs 9 euros.");
  expect(await findDocument(app.db, "sales", "prices.md")).toBeDefined();
});

it("keeps an answer that was approved for the team from a token for the public", async () => {
  const question = "What is the door code?";
  const fact = { question, answer: "4711.", readers: { clearance: "team" as const, places: [] } };
  await addFact({ ...fact, approver: { key: "cli:@test", name: "test" } }, app, new Date());
  const statusFor = async (collections: string[]) =>
    (await apiClient(hono, await tokenOf(app, { collections })).post("/ask", { question })).json.status;
  expect([await statusFor([]), await statusFor(["public"])]).toEqual(["approved", "refused"]);
});

it("keeps what was asked of a limited collection out of the answers and reviews that a token reads", async () => {
  const board = apiClient(hono, await tokenOf(app, { collections: ["board"] }));
  const { answerId } = (await board.post("/ask", { question: "What is the board mascot?" })).json;
  const { id } = await app.ask("What is the minutes mascot?");
  await board.post("/feedback", { answerId, vote: "down" });
  await castVote(app.db, { answerId: id, person: "cli:@test", vote: "down", via: "button", at: new Date() });

  const api = apiClient(hono, await tokenOf(app, { scopes: TEAM_WIDE_SCOPES }));
  const paths = [
    "/answers?limit=200",
    "/reviews",
    "/reviews/1",
    "/reviews/2",
    `/answers/${answerId}`,
    `/answers/${id}`,
  ];
  const said = [];
  for (const path of paths) said.push((await api.get(path)).json);
  expect(secretsIn(said)).toEqual(["puffin", "tapir", "serval"]);
});

it("makes no token that reads more than its maker, or that is tied and reads others' questions", async () => {
  const admin = await callerOf(app, { id: "slack:@UADMIN", name: "An admin", standing: "admin" });
  await expect(createToken(app.db, admin, { name: "a", collections: ["board"] })).rejects.toMatchObject({
    code: "not-found",
  });
  await expect(tokenOf(app, { collections: ["sales"], scopes: ["answers:read"] })).rejects.toMatchObject({
    code: "usage",
  });
});

it("closes a collection to its tokens when it is limited to a channel", async () => {
  const api = apiClient(hono, await tokenOf(app, { collections: ["sales"] }));
  await saveCollection(app.db, { name: "sales", visibility: "channels", places: ["slack:CSALES"] });
  expect((await api.get("/documents")).json.items).toEqual([]);
});
