import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { guard } from "../../src/tables/guard/guard.ts";

describe("the guard", () => {
  it.each([
    ["select set_config('role', 'none', true)", /set_config is not allowed/],
    ["select query_to_xml('select * from footnote.documents', true, true, '')", /query_to_xml is not allowed/],
    ["select * from ts_stat('select 1') as s(word)", /ts_stat is not allowed/],
    ["select 1; commit; insert into sales values (1)", /Only one SELECT/],
    ["with gone as (delete from sales returning *) select * from gone", /only read/],
    ["select pg_sleep(10)", /pg_sleep is not allowed/],
    ["select pg_catalog.pg_sleep(10)", /pg_sleep is not allowed/],
    ["select pg_advisory_lock(1)", /pg_advisory_lock is not allowed/],
    ["select attname from pg_catalog.pg_attribute", /without a schema/],
    ["select pg_read_file('PG_VERSION')", /pg_read_file is not allowed/],
    ["select current_setting('data_directory')", /current_setting is not allowed/],
    ["select current_user", /current_user is not allowed/],
    ["select public.lower('a')", /public.lower is not allowed/],
    ["select 'sales'::regclass", /cast to regclass/],
    ["select (10).pg_sleep", /Selecting a field/],
    ["select g.pg_sleep, 1 as pg_sleep from generate_series(1, 9) as g", /g has no column pg_sleep/],
    ["select generate_series.pg_sleep from generate_series(1, 9)", /needs an alias/],
    ["with pg_class as (select * from pg_class) select * from pg_class", /can't start with pg_/],
    ["select 1 order by (select count(*) filter (where pg_sleep(1) is null))", /pg_sleep is not allowed/],
    ["select * into copied from sales", /only read/],
    ["select 1 into copied union select 2", /only read/],
    ["(with recursive r as (select 1 union all select 1 from r) select * from r) union select 1", /RECURSIVE/],
    ["select * from sales for update", /only read/],
    ["select * from sales tablesample system (1)", /not allowed/],
    ["select repeat('x', 1000000000)", /repeat is not allowed/],
    ["select $1", /not allowed/],
    ["copy sales to stdout", /Only one SELECT/],
    ["explain analyze select 1", /Only one SELECT/],
    ["drop table sales", /Only one SELECT/],
    ["select 1\0; drop table sales", /NUL/],
    ["select 1) as a, (select 2", /not valid SQL/],
    ["-- nothing", /Only one SELECT/],
    [" ", /empty/],
    [`select ${"1 + ".repeat(9_000)}1`, /20000 characters/],
  ])("refuses query %#", async (query, reason) => {
    await expect(guard(query)).rejects.toMatchObject({ code: "sql", message: expect.stringMatching(reason) });
  });

  it("names every table, wherever in the query it stands", async () => {
    const { relations, defined } = await guard(`
      with a as (select * from b) select (select 1 from c) from a join d using (x)
      where exists (select from e) union select * from (table f) as g order by (select 1 from h)`);
    expect([...relations].sort()).toEqual(["a", "b", "c", "d", "e", "f", "h"]);
    expect([...defined]).toEqual(["a"]);
  });

  it("cuts off the semicolon, counting in bytes as the parser does", async () => {
    expect((await guard("select 'Отчёт; 報告' ; -- done")).text).toBe("select 'Отчёт; 報告'");
  });

  it("either passes or refuses any jumble of SQL, and never passes a forbidden function", async () => {
    const words = "select from ( ) , . ; ' -- \n /* */ $$ * 1 t as with union pg_sleep(1) count(*)".split(" ");
    const jumble = fc.array(fc.constantFrom(...words), { maxLength: 8 }).map((parts) => `select ${parts.join(" ")}`);
    const property = fc.asyncProperty(jumble, async (query) => {
      const passed = await guard(query).catch((error) => void expect(error.code).toBe("sql"));
      if (passed && !/['$]|--|\/\*/.test(query)) expect(passed.text).not.toContain("pg_sleep(");
    });
    await fc.assert(property, { seed: 5, numRuns: 300 });
  });
});
