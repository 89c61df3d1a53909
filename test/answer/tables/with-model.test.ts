import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { OPERATOR } from "../../../src/access/audience.ts";
import { documentsOf, locationOf } from "../../../src/answer/citations.ts";
import type { Question } from "../../../src/answer/question.ts";
import { citeTable } from "../../../src/answer/tables/evidence.ts";
import { gatherTables } from "../../../src/answer/tables/gather.ts";
import { queryTables } from "../../../src/answer/tables/write-query.ts";
import { sql } from "../../../src/store/database.ts";
import { type ModelServer, modelServer, reply } from "../../fakes/model-server.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { SHEETS } from "./sheets.ts";

let app: TestApp;
let model: ModelServer;
beforeAll(async () => {
  model = await modelServer();
  app = await testApp(model.env("openai"));
  model.on("describe_table", { summary: "", columns: [] });
  for (const [name, content] of Object.entries(SHEETS)) await app.add(name, content);
});
beforeEach(() => model.reset());
afterAll(() => Promise.all([app.close(), model.close()]));

async function query(text: string, more: Partial<Question> = {}) {
  const question = { text, history: [], audience: OPERATOR, origin: { surface: "test" }, ...more };
  return queryTables(question, (await gatherTables(question, [], app)).tables, app.models.llm, app);
}
const prompts = () => model.requestsFor("sql").map(({ prompt }) => JSON.parse(prompt));

describe("a model's SQL", () => {
  it("is cited with every file that it read", async () => {
    model.on("sql", { sql: "select count(*) from survey, orders" });
    const { evidence } = await query("best nps by gender");
    const citation = citeTable(1, evidence);
    expect([citation.document, locationOf(citation)]).toEqual(["survey.csv", "with orders.csv"]);
    expect(new Set(documentsOf(citation)).size).toBe(2);
  });

  it("is written for the tables that matter, and gives evidence that says what its codes mean", async () => {
    model.on("sql", { sql: "```sql\nselect gender, max(nps) from survey group by 1 order by 1;\n```" });
    expect(await query("best nps by gender")).toMatchObject({
      kind: "rows",
      evidence: {
        document: "survey.csv",
        rows: [
          [1, 9],
          [2, 8],
        ],
        notes: expect.arrayContaining(["In gender, 1 = Female, 2 = Male."]),
      },
    });
    expect(prompts()[0].tables).toMatchObject([
      {
        name: "survey",
        columns: expect.arrayContaining([
          { name: "nps", type: "numeric", means: "Likelihood score", holds: "from 3 to 9" },
        ]),
      },
    ]);
  });

  it("goes back with its error once", async () => {
    model.next("sql", { sql: "select sum(profit) from orders" }, { sql: "select sum(revenue) from orders" });
    expect(await query("total revenue")).toMatchObject({ kind: "rows", evidence: { rows: [[1975]] } });
    expect(prompts()[1].earlierAttempt.error).toContain('"profit" does not exist');
  });

  it.each(["drop table orders", "select 42 as revenue", "select salary from employees"])(
    "gives no evidence for: %s",
    async (sql) => {
      model.on("sql", { sql });
      expect(await query("total revenue", { document: "orders.csv" })).toMatchObject({
        kind: "failed",
        attempts: { length: 2 },
      });
    },
  );

  it("tells a sum of no rows, and a model that declines, from an answer", async () => {
    model.next("sql", { sql: "select sum(revenue) from orders where region = 'Atlantis'" }, { sql: null });
    expect([(await query("revenue")).kind, (await query("revenue")).kind]).toEqual(["no-rows", "declined"]);
  });

  it("is shown the columns of a wide table that the question is about", async () => {
    model.on("describe_table", { summary: "", columns: [] });
    const headers = [...Array.from({ length: 200 }, (_, i) => `v${i}`), "Commute minutes"];
    await app.add("panel.csv", `${headers}\n${headers.map((_, i) => i + 0.5)}\n${headers.map((_, i) => i)}`);
    model.on("sql", { sql: null });
    await query("average commute");
    const [{ columns, columnsNotShown }] = prompts()[0].tables;
    expect([columns.at(-1).name, columnsNotShown]).toEqual(["commute_minutes", 141]);
  });
});

describe("a model's description of a table", () => {
  it("lets a question find cryptic columns, and is never offered as the file's own words", async () => {
    model.on("describe_table", {
      summary: "One row is a household.",
      columns: [{ name: "hhinc", meaning: "Household earnings" }],
    });
    await app.add("w3.csv", "hid,hhinc\n1,500\n2,700");
    model.on("sql", { sql: null });
    await query("typical household earnings");
    expect(prompts()[0].tables[0]).toMatchObject({ name: "w3", about: "One row is a household." });
    expect(await app.db.query(sql`select from footnote.passages where text ilike '%household%'`)).toEqual([]);
  });

  it("is done without when the model fails", async () => {
    model.on("describe_table", reply.text("not JSON"));
    expect(await app.add("w4.csv", "a,b\n1,2")).toMatchObject({ status: "added", tables: ["w4"] });
    expect(app.said.at(-1)).toContain("without its description");
  });
});
