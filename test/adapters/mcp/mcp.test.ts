import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { saveCollection } from "../../../src/access/collections.ts";
import { packagePath } from "../../../src/runtime/package.ts";
import { QUIET_ENV, testApp } from "../../support/app.ts";
import { folderWith } from "../../support/folders.ts";
import { testHttp, tokenOf } from "../../support/http.ts";
import { kb } from "../../support/kb.ts";
import { mcpClient } from "../api/client.ts";

const app = await testApp();
const { hono } = testHttp(app);
const env = { ...QUIET_ENV, KB_DATA_DIR: app.config.store.dataDir };
const question = "What does the parking permit cost?";

beforeAll(async () => {
  await app.add("handbook.md", "The parking permit costs 40 euros a month.");
  await app.add("orders.csv", "Region,Net revenue\nNorth,10\nSouth,5\nNorth,7\n");
  await saveCollection(app.db, { name: "board", visibility: "channels", places: ["slack:CBOARD"] });
  await app.add("pay.csv", "unit,bonus\nSales,7\n", { collection: "board" });
});
afterAll(() => app.close());

async function overStdio() {
  const client = new Client({ name: "test", version: "1" });
  // The client reports here any line of standard output that is not the protocol's.
  const faults: Error[] = [];
  client.onerror = (error) => faults.push(error);
  onTestFinished(() => client.close().then(() => expect(faults).toEqual([])));
  const args = [packagePath("dist/adapters/cli/main.js"), "mcp"];
  const options = { args, cwd: folderWith(), env: { ...env, KB_LOG_LEVEL: "debug" }, stderr: "ignore" as const };
  await client.connect(new StdioClientTransport({ command: process.execPath, ...options }));
  return client;
}

it.each([
  ["kb mcp", overStdio],
  ["/mcp", async () => mcpClient(hono, await tokenOf(app))],
  [
    "/mcp in the newest protocol",
    async () => mcpClient(hono, await tokenOf(app), { versionNegotiation: { mode: "auto" } }),
  ],
])("%s asks, searches, and tells enough to query the team's tables", async (_way, connect) => {
  const client = await connect();
  const call = async (name: string, input = {}) =>
    (await client.callTool({ name, arguments: input })).structuredContent;
  expect(await call("ask", { question })).toMatchObject({ status: "quoted", citations: [{ document: "handbook.md" }] });
  expect(await call("search", { question, limit: 1 })).toMatchObject({ results: [{ document: "handbook.md" }] });
  expect(await call("list_tables")).toEqual({ tables: [{ name: "orders", document: "orders.csv" }] });
  expect(await call("describe_table", { name: "orders" })).toMatchObject({
    columns: [
      { name: "region", type: "text", holds: 'one of "North", "South"' },
      { name: "net_revenue", type: "numeric", header: "Net revenue" },
    ],
  });
  const sql = "select sum(net_revenue) from orders where region = 'North'";
  expect(await call("query_tables", { sql })).toEqual({ columns: ["sum"], rows: [[17]], capped: false });
});

describe("/mcp", () => {
  it("offers and runs only the tools of the token's scopes", async () => {
    const client = await mcpClient(hono, await tokenOf(app, { scopes: ["search"] }));
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual(["search"]);
    await expect(client.callTool({ name: "ask", arguments: { question } })).rejects.toThrow("not found");
  });

  it("gives a refused query back as an error that a model can act on", async () => {
    const client = await mcpClient(hono, await tokenOf(app));
    for (const sql of ["delete from orders", "select * from footnote.tokens", "select * from pay"]) {
      const result = await client.callTool({ name: "query_tables", arguments: { sql } });
      expect(result).toMatchObject({ isError: true, structuredContent: { error: { code: "sql" } } });
    }
  });

  it("refuses a batch, which would get round the token's limit", async () => {
    const headers = {
      authorization: `Bearer ${await tokenOf(app)}`,
      "content-type": "application/json",
      accept: "application/json, text/event-stream",
    };
    const body = JSON.stringify([1, 2].map((id) => ({ jsonrpc: "2.0", id, method: "tools/list" })));
    expect((await hono.request("/mcp", { method: "POST", headers, body })).status).toBe(400);
  });
});

it("takes a token from kb token create, and a link from kb login", async () => {
  const [created, login] = await Promise.all([
    kb(["token", "create", "helpdesk", "--json"], { env }),
    kb(["login", "--json"], { env }),
  ]);
  expect((await (await mcpClient(hono, created.lines[0].token)).listTools()).tools).toHaveLength(5);
  expect((await hono.request(login.lines[0].url, { method: "POST" })).status).toBe(303);
});
