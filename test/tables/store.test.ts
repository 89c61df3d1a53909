import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type Audience, OPERATOR } from "../../src/access/audience.ts";
import { ensureCollection } from "../../src/access/collections.ts";
import { listDocuments, removeDocument } from "../../src/ingest/documents.ts";
import { sql } from "../../src/store/database.ts";
import { runSql } from "../../src/tables/run-sql.ts";
import { storeRows } from "../../src/tables/store/layout.ts";
import { reserveStorage, sweepStorage } from "../../src/tables/store/loose-storage.ts";
import { type TestApp, testApp } from "../support/app.ts";
import { FORMS, freshStore } from "../support/servers.ts";

const TEAM: Audience = { clearance: "team", places: [] };
const BOARD: Audience = { clearance: "team", places: ["slack:BOARD"] };
const SALES = "Region,Day,Revenue,Paid\nNorth,2024-03-31,0.1,TRUE\nSouth,2024-04-01,0.2,FALSE\nO'Hare,,0,\n";

const lines = (count: number, line: (i: number) => string) => Array.from({ length: count }, (_, i) => line(i));

describe.each(FORMS)("tables, %s", (form) => {
  let app: TestApp;
  const run = (query: string, audience = OPERATOR, tables = {}) =>
    runSql(query, { audience }, { ...app, config: { tables: { ...app.config.tables, ...tables } } });
  const rows = async (query: string, audience?: Audience) => (await run(query, audience)).rows;
  const stored = async () =>
    (await app.tables.write("select count(*)::int from pg_tables where schemaname = 'footnote_tables'")).rows[0]?.[0];
  const remove = async (name: string) => removeDocument((await listDocuments(app.db, OPERATOR, name))[0], app);

  beforeAll(async () => {
    app = await testApp(await freshStore(form));
    await ensureCollection(app.db, { name: "board", visibility: "channels", places: BOARD.places });
    await app.add("sales.csv", SALES);
  });
  afterAll(() => app.close());

  it("gives typed cells, with 0, false and blank apart and dates as written", async () => {
    expect(await run("select * from sales")).toMatchObject({
      columns: ["region", "day", "revenue", "paid"],
      rows: [
        ["North", "2024-03-31", 0.1, true],
        ["South", "2024-04-01", 0.2, false],
        ["O'Hare", null, 0, null],
      ],
      capped: false,
    });
  });

  it("adds money exactly, and runs the SQL that analysts write", async () => {
    expect(await rows("select sum(revenue), sum(revenue), round(avg(revenue), 2) from sales;")).toEqual([
      [0.3, 0.3, 0.1],
    ]);
    const query = `
      with monthly as (select date_trunc('month', day) as month, sum(revenue) as total from sales where day is not null group by 1)
      select month, total - lag(total) over (order by month), extract(month from month), array[n]
      from monthly, generate_series(1, 1) as g(n) order by 1 desc limit 1 -- the newest`;
    expect(await rows(query)).toEqual([["2024-04-01T00:00:00", 0.1, 4, "[1]"]]);
    expect(await rows("select region from sales order by _row desc limit 1")).toEqual([["O'Hare"]]);
  });

  it("names the columns of an empty result", async () => {
    expect(await run("select region from sales where false")).toMatchObject({ columns: ["region"], rows: [] });
  });

  it("stores text as it is, whatever it looks like", async () => {
    const texts = ["NULL or not", "{a,b}", "back\\slash", 'say "hi"', "'); drop table x; --", "報告 😀"];
    await app.add("odd.csv", `Text,N\n${texts.map((text) => `"${text.replaceAll('"', '""')}",1`).join("\n")}`);
    expect((await rows("select text from odd")).flat()).toEqual(texts);
  });

  it("caps the rows and says so, and refuses a huge one", async () => {
    expect(await run("select region from sales", OPERATOR, { maxRows: 2 })).toMatchObject({
      rows: { length: 2 },
      capped: true,
    });
    expect(await run("select region from sales", OPERATOR, { maxRows: 3 })).toMatchObject({ capped: false });
    await expect(run("select string_agg('0123456789', '') from generate_series(1, 30000) as g")).rejects.toThrow(
      /over 250 kB/,
    );
  });

  it("stops a runaway query, and works afterwards", async () => {
    const runaway = `select sum(s0.revenue) from ${lines(30, (i) => `sales s${i}`).join(" cross join ")}`;
    await expect(run(runaway, OPERATOR, { querySeconds: 0.3 })).rejects.toMatchObject({ code: "timeout" });
    expect(await rows("select count(*) from sales")).toEqual([[3]]);
  });

  it("reports Postgres's own error as the query's fault", async () => {
    await expect(run("select profit from sales")).rejects.toMatchObject({
      code: "sql",
      message: expect.stringContaining('"profit" does not exist'),
    });
    await expect(run("select 1 / 0")).rejects.toMatchObject({ code: "sql" });
  });

  it("has no catalog to show", async () => {
    await expect(run("select attname from pg_attribute")).rejects.toThrow("There is no table named pg_attribute.");
  });

  it("reads nothing else and writes nothing, even for SQL that got past the guard", async () => {
    const unguarded = (query: string) => app.tables.read(5_000, (raw) => raw(query));
    await expect(unguarded("select * from footnote.documents")).rejects.toThrow(/permission denied|does not exist/);
    const switched =
      "select set_config('role', 'none', true), query_to_xml('table footnote.documents', true, true, '')";
    await expect(unguarded(switched)).rejects.toThrow(/permission denied|does not exist/);
    await expect(unguarded("select pg_read_file('PG_VERSION')")).rejects.toThrow(/permission denied/);
    await expect(unguarded("create table footnote_tables.mine (a int)")).rejects.toThrow(/read-only/);
    await expect(unguarded("select 1; commit; select 2")).rejects.toThrow(/multiple commands/);
  });

  it("treats a table that the audience may not see as one that doesn't exist", async () => {
    const failures = () =>
      Promise.all(
        ["select * from layoffs", "select 1 from (with layoffs as (select 1) select 1) as a, layoffs"].map((query) =>
          run(query, TEAM).catch((error) => `${error.code} ${error.message}`),
        ),
      );
    const before = await failures();
    await app.add("layoffs.csv", "Name,Month\nKim,5\n", { collection: "board" });
    expect(await failures()).toEqual(before);
    expect(before).toEqual([expect.stringMatching(/^sql /), expect.stringMatching(/^sql /)]);
    expect(await rows("select name from layoffs", BOARD)).toEqual([["Kim"]]);
  });

  it("lets a name be taken although a private table has it, and tells the two apart for those who see both", async () => {
    await app.add("plan.csv", "Item,N\nsecret,1\n", { collection: "board" });
    expect(await app.add("plan.csv", "Item,N\nopen,1\n", { addedBy: "slack:U1" })).toMatchObject({ tables: ["plan"] });
    expect(await rows("select item from plan", TEAM)).toEqual([["open"]]);
    expect((await listDocuments(app.db, TEAM, "plan.csv")).map(({ tables }) => tables)).toEqual([["plan"]]);
    expect(await rows("select a.item, b.item from plan a, plan__2 b", BOARD)).toEqual([["secret", "open"]]);
    expect(await app.add("plan.csv", "Item,N\nopen,1\n")).toMatchObject({ status: "unchanged", tables: ["plan__2"] });
  });

  it("keeps a table's name through new versions", async () => {
    await app.add("stock.csv", "Item,N\na,1\n");
    expect((await app.add("old/stock.csv", "Item,N\nb,1\n")).tables).toEqual(["stock_2"]);
    await remove("stock.csv");
    expect((await app.add("old/stock.csv", "Item,N\nc,1\n")).tables).toEqual(["stock_2"]);
  });

  it("shows readers all of one version or all of the next, and then drops the old rows", async () => {
    const version = (n: number) => `Version,Row\n${lines(n * 1_000, (i) => `${n},${i}`).join("\n")}`;
    await app.add("live.csv", version(1));
    const before = await stored();
    const seen = new Set<string>();
    let replaced = false;
    const replacing = app.add("live.csv", version(2)).finally(() => (replaced = true));
    while (!replaced) seen.add(`${await rows("select min(version), max(version), count(*) from live")}`);
    seen.add(`${await rows("select min(version), max(version), count(*) from live")}`);
    expect(await replacing).toMatchObject({ status: "updated", tables: ["live"] });
    expect([...seen]).toEqual(["1,1,1000", "2,2,2000"]);
    expect(await stored()).toBe(before);
  });

  it("drops a removed document's tables", async () => {
    const before = await stored();
    await app.add("brief.csv", SALES);
    await remove("brief.csv");
    expect(await stored()).toBe(before);
    await expect(run("select * from brief")).rejects.toThrow("There is no table named brief.");
  });

  it("sweeps what a dead process left, but not what is still being loaded", async () => {
    const before = Number(await stored());
    await storeRows(app.tables, await reserveStorage(app.db), [{ header: "a", type: "integer" }], [[1]]);
    await sweepStorage(app);
    expect(await stored()).toBe(before + 1);
    await app.db.query(sql`update footnote.loose_storage set drop_after = now() - interval '1 second'`);
    await sweepStorage(app);
    expect(await stored()).toBe(before);
  });

  it("holds a table that is wider than a Postgres row, or than a Postgres table", async () => {
    const row = (cell: (i: number) => string) => lines(1_700, cell).join(",");
    await app.add("wide.csv", [row((i) => `v${i}`), row((i) => `${i}.123456789`), row((i) => `${i + 1}.5`)].join("\n"));
    expect(await rows("select v0, v1699 from wide where v900 > 901")).toEqual([[1.5, 1700.5]]);
    expect(await rows("select count(*) from wide")).toEqual([[2]]);
    await expect(run("select * from wide")).rejects.toThrow(/too many columns for \*/);
  });

  it("keeps long headers apart, where Postgres would cut them to one name", async () => {
    const long = "How satisfied were you overall with the service that you received from us in";
    await app.add("poll.csv", `${long} May,${long} June\n1,2\n`);
    const { columns, rows } = await run("select * from poll");
    expect([new Set(columns).size, rows]).toEqual([2, [[1, 2]]]);
  });
});
