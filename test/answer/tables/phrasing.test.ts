import { describe, expect, it } from "vitest";
import { planQuestions } from "../../../src/answer/tables/plan/planner.ts";
import { searchTerms } from "../../../src/answer/tables/plan/search-terms.ts";
import { FRACTION_LABEL } from "../../../src/readers/reading.ts";
import { profile } from "../../../src/tables/describe/profile.ts";
import type { StoredTable } from "../../../src/tables/table.ts";
import { readTable } from "../../readers/read-table.ts";

const SHEETS: Record<string, string> = {
  deals: `Deal name,Owner,Amount,Probability,Discount,Close date
Pier,Jo March,500000,0.25,0.1,2026-02-10
Quay,Will Young,900000,0.75,0,2026-05-20
Reef,Jo March,100000,0.9,0.2,2026-08-01`,
  staff: `First name,Last name,Manager,Start date,Salary
Ann,Cole,Raj Patel,2023-03-01,70000
Ann,Diaz,Raj Patel,2024-06-01,60000
Raj,Patel,Ann Cole,2020-01-06,90000`,
  tickets: `Created,Closed,Status,Assignee,Channel,CSAT
2026-01-05,2026-03-02,Closed,Tom Reed,Chat,5
2026-03-09,,Open,Tom Reed,Chat,1
2026-04-11,,Open,Priya Shah,Email,4`,
  orders: `Order date,Ship date,Country,Product,Status,Qty,Sales
2025-01-05,2025-01-09,IN,Lamp,Returned,2,50
2025-06-05,2025-06-09,US,Lamp stand,Sent,3,30
2026-02-05,2026-02-09,US,Lamp,Sent,4,100`,
  invoices: `Client,Due date,Amount,Paid
Hooli,2026-02-01,10,Yes
Hooli,2026-03-15,20,Yes
Globex,2026-07-01,900,No`,
  expenses: `Date,Employee,Amount
2026-11-02,Nina Fox,5
2026-12-15,Nina Fox,7
2026-12-23,Omar Aziz,400`,
  stock: "Item,In stock,Unit cost\nChair,40,120\nDesk,5,350",
  timesheet: "Person,Project,Hours\nIvy,Apollo,3\nIvy,Zeus,4\nZed,Zeus,8",
  kpis: "Month,MRR,Active users,Signups\n2026-01-01,100,10,4\n2026-02-01,120,14,5\n2026-03-01,150,20,7",
  accounts: "Line,Actual\nRevenue,100\nCost of sales,40\nGross profit,65\nRent,10",
  emissions: "Year,Area,Emissions\n2023,Asia,2\n2023,World,3\n2024,Asia,4\n2024,World,6",
  units: "Unit,Revenue ($000),Churn (%),Faults per thousand\nAlpha,900,0.2,3\nBeta,400,0.9,8",
  weekly: "Week start,Revenue\n2026-03-02,10\n2026-04-06,20",
  spending: "Vendor,Amount\nAcme,5\nGlobex,7",
  ads: "Campaign,Spend ($k),CPC\nSpring,20,1.5\nSummer,80,2.5",
};

async function tableOf(name: string): Promise<StoredTable> {
  const table = await readTable(`${name}.csv`, SHEETS[name] ?? "");
  const profiles = profile(table);
  const columns = table.columns.map((column, c) => ({
    ...column,
    ...profiles[c],
    name: column.header.toLowerCase().replace(/\W+/g, "_").replace(/_$/, ""),
    ...(column.header === "Discount" && { label: FRACTION_LABEL }),
  }));
  return { name, document: `${name}.csv`, rowCount: table.rows.length, columns } as StoredTable;
}

async function sqlFor(sheet: string, question: string): Promise<string | undefined> {
  const context = { table: await tableOf(sheet), lookUp: async () => [], today: new Date(2026, 11, 24) };
  const planning = await planQuestions([question], context);
  return planning.kind === "planned" ? planning.sql : undefined;
}

describe("a question as a team puts it", () => {
  it.each([
    ["deals", "How many deals have a probability over 50%?", "where probability > 0.5"],
    ["deals", "How many deals have a discount of 10?", "where discount = 0.1"],
    ["ads", "Which campaigns had spend over $50k?", "where spend_k > 50 "],
    ["units", "How many units have revenue between 500 and 1000?", "between 500 and 1000"],
    ["units", "How many units have revenue between $500k and $1M?", "between 500 and 1000"],
    ["units", "How many units have churn over 0.5%?", "churn > 0.5"],
    ["units", "How many units have faults per thousand over 2000?", "> 2000"],
    ["weekly", "total revenue in March 2026", "week_start >= '2026-03-01'"],
    ["spending", "How many rows are in spending.csv?", "count(*)"],
    ["deals", "How many deals over $0.5M?", "where amount > 500000"],
    ["deals", "How many deals close by March 2026?", "where close_date < '2026-04-01'"],
    ["deals", "total amount through June", "where close_date < '2026-07-01'"],
    ["deals", "total amount from May to August 2026", ">= '2026-05-01' and close_date < '2026-09-01'"],
    ["deals", "Who has the most deals?", "select owner, count(*)"],
    ["deals", "How many deals does Jo have?", "where owner = 'Jo March'"],
    ["staff", "Who is the highest paid employee?", "select first_name, last_name, salary"],
    ["staff", "Who reports to Raj?", "select first_name, last_name from staff where manager = 'Raj Patel'"],
    ["staff", "How many people joined in 2023?", "count(*) as count from staff where start_date >= '2023-01-01'"],
    ["tickets", "How many tickets are still open?", "count(*) as count from tickets where status = 'Open'"],
    ["tickets", "How many tickets are assigned to Priya?", "where assignee = 'Priya Shah'"],
    ["tickets", "How many tickets were closed in March?", "where extract(month from closed) = 3"],
    ["tickets", "tickets per month", "to_char(created, 'YYYY-MM')"],
    ["tickets", "Which channel has the highest CSAT?", "round(avg(csat), 2)"],
    ["orders", "sales last quarter", "order_date >= '2026-07-01' and order_date < '2026-10-01'"],
    ["orders", "How many lamps?", "sum(qty) as total_qty, count(qty) as rows_used from orders where product = 'Lamp'"],
    ["orders", "How many lamp orders?", "count(*)"],
    ["invoices", "How much is unpaid?", "from invoices where not (paid = 'Yes')"],
    ["expenses", "Who spent the most?", "select employee, sum(amount)"],
    ["expenses", "spend by employee", "select employee, sum(amount)"],
    ["expenses", "What did we spend last week?", "date >= '2026-12-14' and date < '2026-12-21'"],
    ["expenses", "What did we spend in the last 30 days?", "date >= '2026-11-25' and date < '2026-12-25'"],
    ["expenses", "What did we spend yesterday?", "date >= '2026-12-23' and date < '2026-12-24'"],
    ["expenses", "expenses by employee", "select employee, sum(amount)"],
    ["expenses", "How many expenses did Nina have?", "count(*)"],
    ["staff", "What's our headcount?", "count(*)"],
    ["staff", "Who is Raj Patel's manager?", "select manager from staff where first_name = 'Raj'"],
    ["staff", "Who is the manager of Ann Cole?", "select manager from staff where first_name = 'Ann'"],
    ["stock", "How many chairs are there?", "sum(in_stock)"],
    ["timesheet", "How many hours did Ivy work on Zeus?", "sum(hours)"],
    ["kpis", "How many active users in March 2026?", "sum(active_users)"],
    ["kpis", "signups in 2026", "sum(signups)"],
    ["emissions", "total emissions excluding World", "where not (area = 'World')"],
  ])("of %s is computed: %s", async (sheet, question, sql) => {
    expect(await sqlFor(sheet, question)).toContain(sql);
  });

  it.each([
    ["deals", "How many deals will close in May?"],
    ["staff", "How many employees did we have in 2023?"],
    ["tickets", "How many tickets were closed per month?"],
    ["orders", "How many orders were returned in 2025?"],
    ["orders", "total sales for us"],
    ["orders", "total sales 2025 vs 2026"],
    ["orders", "How many orders did we sell?"],
    ["orders", "headcount in 2025"],
    ["invoices", "How many invoices were paid in March?"],
    ["invoices", "Which client paid the most?"],
    ["stock", "What is the total cost?"],
    ["timesheet", "How many times did Ivy work on Zeus?"],
    ["kpis", "How many active users do we have?"],
    ["kpis", "total MRR in 2026"],
    ["accounts", "total actual"],
    ["emissions", "total emissions in 2024"],
    ["emissions", "emissions by year"],
  ])("of %s is not taken for another: %s", async (sheet, question) => {
    expect(await sqlFor(sheet, question)).toBeUndefined();
  });
});

it("a verb finds the tables that have its date, and not all that have some date", () => {
  const [{ forms }] = searchTerms("joined");
  expect(forms).toContain("start");
  expect(forms).not.toContain("date");
});
