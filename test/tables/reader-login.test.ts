import { randomBytes } from "node:crypto";
import { describe, expect, it, onTestFinished } from "vitest";
import { OPERATOR } from "../../src/access/audience.ts";
import { runSql } from "../../src/tables/run-sql.ts";
import { testApp } from "../support/app.ts";
import { administer, freshStore, POSTGRES_URL } from "../support/servers.ts";

describe.runIf(POSTGRES_URL)("the login that reads tables on a server", () => {
  it("is made by an owner who is no superuser, once that owner may create roles", async () => {
    const { DATABASE_URL: superuser = "" } = await freshStore("postgres");
    const [owner, password] = [`footnote_test_${randomBytes(4).toString("hex")}`, randomBytes(8).toString("hex")];
    const url = Object.assign(new URL(superuser), { username: owner, password });
    // As on Supabase, where the extension is there already and the owner reads everything.
    await administer(
      `create role ${owner} login password '${password}' in role pg_read_all_data;
      alter database ${url.pathname.slice(1)} owner to ${owner};
      create schema extensions authorization ${owner}; create extension vector with schema extensions`,
      superuser,
    );
    const app = await testApp({ DATABASE_URL: url.href });
    onTestFinished(async () => {
      await app.close();
      await administer(`reassign owned by ${owner} to current_user; drop owned by ${owner}`, superuser);
      await administer(`drop role ${owner}`);
    });

    const refused = await app.add("sales.csv", "Region,Revenue\nNorth,1\n");
    expect(refused.error).toMatchObject({ code: "config", message: expect.stringContaining("createrole") });

    await administer(`alter role ${owner} createrole`);
    expect(await app.add("sales.csv", "Region,Revenue\nNorth,1\n")).toMatchObject({ status: "added" });
    expect((await runSql("select revenue from sales", { audience: OPERATOR }, app)).rows).toEqual([[1]]);
    const secrets = app.tables.read(5_000, (run) => run("select * from footnote.table_reader"));
    await expect(secrets).rejects.toThrow(/permission denied/);
  });
});
