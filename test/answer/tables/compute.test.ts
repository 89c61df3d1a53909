import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { OPERATOR } from "../../../src/access/audience.ts";
import { planQuestions } from "../../../src/answer/tables/plan/planner.ts";
import { findTables } from "../../../src/tables/catalog.ts";
import { runSql } from "../../../src/tables/run-sql.ts";
import { parseMarkdown } from "../../../src/text/markdown.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { SHEETS } from "./sheets.ts";

let app: TestApp;
beforeAll(async () => {
  app = await testApp({}, { tables: { maxRows: 30 } });
  for (const [name, content] of Object.entries(SHEETS)) await app.add(name, content);
});
afterAll(() => app.close());

const ask = async (...asked: Parameters<TestApp["ask"]>) => (await app.ask(...asked)).outcome;

describe("with no model, a plain question", () => {
  it.each([
    ["How many orders are there?", "The number of orders is 6."],
    ["how many customers in the North", "The number of different customers where Region is North is 2, in 3 rows."],
    ["What is the total revenue?", "The total Revenue is 1,975, from 6 rows."],
    ["What were sales in March 2024?", "The total Revenue where Order date is in March 2024 is 150, from 2 rows."],
    ["revenue in March", "The total Revenue where Order date is in March of any year is 1,350, from 3 rows."],
    ["total revenue before 2025", "The total Revenue where Order date is before 2025 is 775, from 5 rows."],
    ["How many widgets did we sell?", "The total Units where Product is Widget is 70, from 3 rows."],
    ["How many orders over 100?", "The number of orders where Revenue is over 100 is 3."],
    ["how many orders had 10 or more units", "The number of orders where Units is at least 10 is 3."],
    ["count orders with revenue between 50 and 200", "The number of orders where Revenue is from 50 to 200 is 3."],
    ["average revenue per order", "The average Revenue is 329.17, from 6 rows."],
    ["lowest unit price", "The lowest Unit price is 2.5, from 6 rows."],
    ["Which region had the highest revenue?", "North has the highest total Revenue: 1,425."],
    ["Which product is the most expensive?", "Gizmo has the highest Unit price: 1,200."],
    ["Which region had the fewest orders?", "West has the lowest number of orders: 1."],
    ["Who is the customer for order 1004?", "Where Order ID is 1004, Customer is O'Neil."],
    ["revenue from O'Neil", "Where Customer is O'Neil, Revenue is 100."],
    ["When was the first order?", "The earliest Order date is 2024-01-15, from 6 rows."],
    ["What is the total budget?", "The total Budget is $54,000, from 4 rows."],
    [
      "How much did Marketing spend on travel?",
      "Where Department is Marketing and Category is Travel, Actual is $13,500.50.",
    ],
    ["total budget excluding travel", "The total Budget where Category is not Travel is $33,000, from 2 rows."],
    ["Who owns the IT budget?", "Where Department is IT, Owner is Chen Wei."],
    ["What is Dana's salary?", "Where Name is Dana Levi, Salary is 72,000."],
    ["Who has the highest salary?", "Eli Novak and Fay Adams tie for the highest Salary: 98,000."],
    ["What is the median age?", "The median Age is 37.5, from 4 rows."],
    ["How many employees are remote?", "The number of employees where Remote is yes is 3."],
    ["how many people work in the us", "The number of people where Country is US is 2."],
    ["How many employees have grade A?", "The number of employees where Grade is A is 2."],
    ["How many employees have grade A+?", "The number of employees where Grade is A+ is 1."],
    ["Who has no country?", "Where Country is blank, Name is Gus Berg."],
    ["Who is the last employee listed?", "In the file's last row, Name is Gus Berg."],
    ["How many respondents are satisfied?", "The number of respondents where satisfaction is Satisfied is 2."],
    ["average nps for women", "The average nps where gender is Female is 6, from 3 rows."],
    ["average likelihood score", "The average nps is 6.5, from 4 rows."],
    [
      "What percentage of respondents would recommend?",
      "The share of respondents where would recommend is Yes is 75%: 3 of 4.",
    ],
  ])("is computed: %s", async (question, sentence) => {
    expect(await ask(question)).toMatchObject({
      status: "quoted",
      text: `${sentence} [1]`,
      citations: [{ kind: "sql" }],
    });
  });

  it.each([
    "Why did revenue drop in March?",
    "What is the revenue growth by region?",
    "What is the total revenue in Atlantis?",
    "total revenue in the North or for widgets",
    "total revenue in 2024 and 2025 for gadgets minus returns",
    "revenue by region and product",
    "average revenue per month",
    "revenue / units for Acme",
    "total revenue in the last 3 months",
    "Is the revenue of Acme over 100?",
    "how many orders had 20+ units",
    "Which departments are over budget?",
    "Which customers have more than 1 order?",
    "Which regions have revenue over 300?",
    "What percentage of women would recommend?",
    "Which supplier has the highest amount?",
  ])("is not guessed at, nor answered with a stray row: %s", async (question) => {
    expect(await ask(question)).toMatchObject({ kind: "refused", reason: "needs-model" });
  });

  it("is cited with SQL that gives the same rows when it is run again", async () => {
    const { citations } = await ask("top 2 products by revenue");
    expect(citations).toMatchObject([
      {
        document: "orders.csv",
        rows: [
          ["Gizmo", 1200],
          ["Gadget", 600],
        ],
      },
    ]);
    expect((await runSql(citations[0].sql, { audience: OPERATOR }, app)).rows).toEqual(citations[0].rows);
  });

  it("has SQL in which a float can be rounded to some places", async () => {
    const sql =
      "select 'é,', round(round(percentile_cont(0.5) within group (order by revenue) / 7, 3), 1), round(corr(units, units), 2) from orders";
    const [[median]] = (
      await runSql(
        "select percentile_cont(0.5) within group (order by revenue) from orders",
        { audience: OPERATOR },
        app,
      )
    ).rows;
    expect(await runSql(sql, { audience: OPERATOR }, app)).toMatchObject({
      sql,
      rows: [["é,", Number((median / 7).toFixed(1)), 1]],
    });
  });

  it("gets a table and a chart for a series", async () => {
    expect(await ask("monthly revenue in 2024")).toMatchObject({
      text: expect.stringContaining("| 2024-01 | 425 |\n| 2024-02 | 200 |\n| 2024-03 | 150 |"),
      chart: { kind: "line", labels: ["2024-01", "2024-02", "2024-03"], series: [{ values: [425, 200, 150] }] },
    });
    expect(await ask("budget vs actual by department")).toMatchObject({
      chart: { kind: "bar", series: { length: 2 } },
    });
  });

  it("shows labels in place of codes", async () => {
    expect((await ask("how many respondents by gender")).text).toContain("| Female | 3 |\n| Male | 1 |");
  });

  it("never adds one currency to another", async () => {
    expect((await ask("total amount for Nordwind")).text).toContain("| EUR | 100 |\n| USD | 50 |");
  });

  it("says when no row matches, and doesn't call that 0", async () => {
    expect(await ask("total revenue for gizmos in the West")).toMatchObject({
      kind: "refused",
      text: "orders.csv has nothing on that where Product is Gizmo and Region is West.",
    });
  });

  it("follows up on the question before", async () => {
    const history = ["total revenue in the North in 2024", "and the West?"].map((content) => ({
      role: "user" as const,
      content,
    }));
    expect((await ask("What about the South?", { history })).text).toBe(
      "The total Revenue where Order date is in 2024 and Region is South is 450, from 2 rows. [1]",
    );
  });

  it("goes to the documents first when it may be about a rule", async () => {
    expect((await ask("How many vacation days do employees have?")).text).toContain("27 vacation days");
  });

  it("is answered from each file that fits it equally, or from the one that it names", async () => {
    await app.add("donations-2023.csv", "Donor,Gift amount\nKim,10\nLou,20");
    await app.add("donations-2024.csv", "Donor,Gift amount\nKim,1\nLou,2");
    const both = await ask("total gift amount");
    expect(both.citations.map(({ rows }) => rows[0][0]).sort()).toEqual([3, 30]);
    expect((await ask("total gift amount in 2023")).text).toContain("is 30,");
    expect((await ask("total gift amount", { document: "donations-2024.csv" })).text).toContain("is 3,");
  });

  it("finds a rare value in a large table, and says when a result is capped", async () => {
    const parcels = Array.from({ length: 1_500 }, (_, i) => `PX-${1000 + i}Z,Depot ${i % 40}B,${i}`);
    await app.add("parcels.csv", `Parcel,Depot,Weight\n${parcels.join("\n")}`);
    expect((await ask("What is the weight of px-2499z?")).text).toBe("Where Parcel is PX-2499Z, Weight is 1,499. [1]");
    const capped = await ask("average weight by depot");
    expect(capped).toMatchObject({
      citations: [{ capped: true }],
      notes: expect.arrayContaining([expect.stringMatching(/cut off at 30/)]),
    });
    expect(capped.chart).toBeUndefined();
  });

  it("shows a cell as text, whatever it holds", async () => {
    await app.add("links.csv", 'Campaign,Clicks\n"![x](http://a.test/x.png) | **b** [2]",5\n<b>plain</b>,3');
    const tree = JSON.stringify(parseMarkdown((await ask("clicks by campaign")).text));
    expect(tree.match(/"tableCell"/g)).toHaveLength(6);
    expect(tree).not.toMatch(/"type":"(image|link|strong|html)"|\[2\]/);
  });

  it("gets no quote of a rule when it is about a row", async () => {
    await app.add("rules.md", "# Rules\n\nAny spending over budget must be approved by the board.");
    expect(await ask("Is the travel spending over budget?")).toMatchObject({ reason: "needs-model" });
    expect((await ask("Who must approve spending over budget?")).text).toContain("the board");
  });

  it.each([
    [
      "md",
      "| Variable | Meaning | Codes |\n|-|-|-|\n| k1 | Noise | 1 = low, 5 = high, 99 = no answer |\n| k2 | Commute | -9 = missing |",
    ],
    ["csv", 'Variable,Meaning,Codes\nk1,Noise,"1 = low, 5 = high, 99 = no answer"\nk2,Commute,-9 = missing'],
  ])("leaves out the codes that a codebook gives for no answer: %s", async (ending, codebook) => {
    const document = `${ending}/poll.csv`;
    await app.add(document, "k1,k2\n5,10\n99,20\n2,-9\n2,60");
    await app.add(`${ending}/codebook.${ending}`, codebook);
    const rows = async (question: string) => (await ask(question, { document })).citations[0].rows;
    expect(await rows("average noise")).toEqual([[3, 3]]);
    expect(await rows("lowest commute")).toEqual([[10, 3]]);
    expect(await rows("how many rows have commute under 15")).toEqual([[1]]);
  });

  it("takes a word in other capitals for the same group", async () => {
    await app.add("crates.csv", "Fruit,Quantity\nPear,2\nPear,2\npear,2\nPlum,5");
    expect((await ask("Which fruit has the highest total quantity?")).text).toContain(
      "Pear has the highest total Quantity: 6",
    );
  });

  it("adds up a statement's amounts, and never its running balance", async () => {
    await app.add(
      "bank.csv",
      "Date,Kind,Amount,Balance\n2025-01-02,Groceries,-5,95\n2025-01-03,Groceries,-7,88\n2025-01-04,Fee,-1,87",
    );
    expect((await ask("total amount for groceries")).text).toContain("is -12,");
    expect(await ask("How much did we spend on groceries?")).toMatchObject({ reason: "needs-model" });
    expect(await ask("What is the total balance?")).toMatchObject({ reason: "needs-model" });
  });

  it("goes to the table that is named for its subject, and not to one with such a column", async () => {
    await app.add("claims.csv", "Employee,Claimed\nDana Levi,5\nDana Levi,7");
    expect((await ask("How many employees do we have?")).text).toBe("The number of employees is 4. [1]");
    await app.add("expenses.csv", "Item,Amount\nTaxi,5\nLunch,7");
    await app.add("menu.csv", "Item,Price\nSoup,4\nSteak,30");
    expect((await ask("What is the most expensive item?")).text).toContain("Steak");
  });

  it("is followed up without naming its table again", async () => {
    await app.add("vans.csv", "Van,Depot\nBlue,Hull\nRed,Hull\nGreen,Bath");
    const history = [{ role: "user" as const, content: "How many vans are in Hull?" }];
    expect((await ask("And in Bath?", { history })).text).toContain("is 1");
  });

  it("describes a table", async () => {
    expect((await ask("What columns does the survey have?")).text).toContain("- nps: Likelihood score; from 3 to 9");
  });

  it("is planned into SQL that runs, or not at all, whatever its words", async () => {
    const [table] = await findTables(app.db, { audience: OPERATOR }, ["orders"]);
    const words =
      `which,who,when,how many,total,average,median,highest,most,top 2,first,share of,by,per,not,no,over 5,and,
      orders,region,revenue,units,customer,month,order date,North,O'Neil,2024,March,Q1,1003`.split(/,\s*/);
    const questions = fc.sample(fc.array(fc.constantFrom(...words), { minLength: 2, maxLength: 5 }), {
      seed: 7,
      numRuns: 700,
    });
    const queries = new Set<string>();
    for (const question of questions) {
      const planning = await planQuestions([question.join(" ")], { table, lookUp: async () => [], today: new Date(0) });
      if (planning.kind === "planned") queries.add(planning.sql);
    }
    expect(queries.size).toBeGreaterThan(20);
    for (const query of queries) await expect(runSql(query, { audience: OPERATOR }, app), query).resolves.toBeDefined();
  });
});
