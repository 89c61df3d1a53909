// The product as Supabase would run it: no superuser, pgvector in `extensions`, and perhaps a pooler in between.
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { OPERATOR } from "../../src/access/audience.ts";
import { backUp } from "../../src/backup/backup.ts";
import { restore } from "../../src/backup/restore.ts";
import { sha256 } from "../../src/runtime/sha256.ts";
import { search } from "../../src/search/search.ts";
import { sketchPending } from "../../src/search/sketches.ts";
import { saveVectors } from "../../src/search/vectors.ts";
import { queryOne, sql } from "../../src/store/database.ts";
import { diagnoseStore } from "../../src/store/diagnose.ts";
import { runSql } from "../../src/tables/run-sql.ts";
import { supabaseDatabase } from "../fakes/supabase-database.ts";
import { supabaseStorage } from "../fakes/supabase-storage.ts";
import { type TestApp, testApp } from "../support/app.ts";
import { folderWith } from "../support/folders.ts";
import { PGBOUNCER, startPgBouncer } from "../support/pgbouncer.ts";
import { administer, POSTGRES_URL, REDIS_URL } from "../support/servers.ts";
import { open } from "./open.ts";

const LEAVE = "# Leave\n\nEmployees get 25 days of annual leave.";
const POOLED = Boolean(POSTGRES_URL && REDIS_URL && PGBOUNCER);

for (const [way, canRun] of [
  ["directly", Boolean(POSTGRES_URL)],
  ["through a transaction pooler", POOLED],
] as const) {
  describe.runIf(canRun)(`Supabase, ${way}`, () => {
    let project: Awaited<ReturnType<typeof supabaseDatabase>>;
    let storage: Awaited<ReturnType<typeof supabaseStorage>>;
    let pooler: Awaited<ReturnType<typeof startPgBouncer>> | undefined;
    let app: TestApp;
    const run = (query: string, querySeconds = 10) =>
      runSql(query, { audience: OPERATOR }, { ...app, config: { tables: { ...app.config.tables, querySeconds } } });

    beforeAll(async () => {
      [project, storage] = [await supabaseDatabase(), await supabaseStorage()];
      pooler = way === "directly" ? undefined : await startPgBouncer(project.adminUrl, "transaction");
      const env = {
        ...storage.env,
        DATABASE_URL: project.url,
        ...(pooler && { DATABASE_URL: pooler.via(project.url), REDIS_URL }),
      };
      // Three processes start at once on the new database.
      const [first, ...others] = await Promise.all([testApp(env), testApp(env), testApp(env)]);
      app = first;
      await Promise.all(
        others.map((other, i) => other.add(`sales-${i}.csv`, `Region,Revenue\nNorth,0.1\nSouth,${i}.2\n`)),
      );
      await Promise.all(others.map((other) => other.close()));
      await app.add("leave.md", LEAVE);
    });
    afterAll(async () => {
      await app.close();
      await pooler?.close();
      await storage.close();
    });

    test("is migrated once, by a login that is no superuser, and passes the doctor's checks", async () => {
      const login = sql`select rolname, rolsuper from pg_roles where rolname = current_user`;
      expect(await queryOne(app.db, login)).toEqual({ rolname: project.postgres, rolsuper: false });
      expect(await app.db.query(sql`select from footnote.installation, footnote.table_reader`)).toHaveLength(1);
      expect((await diagnoseStore(app, app.config.store)).map(({ state }) => state)).toEqual(["ok", "ok", "ok"]);
    });

    test("answers by keyword, and searches by vector", async () => {
      expect((await app.ask("How many days of annual leave do employees get?")).outcome.text).toContain("25 days");
      const passages = await app.db.query<{ id: number; text: string }>(sql`select id, text from footnote.passages`);
      const vectorOf = (text: string) => (/leave|holiday/.test(text) ? Float32Array.of(1, 0) : Float32Array.of(0, 1));
      await saveVectors(
        app.db,
        "two-wide",
        passages.map(({ id, text }) => ({ id, vector: vectorOf(text) })),
      );
      const embedder = { id: "two-wide", embed: async (texts: string[]) => texts.map(vectorOf) };
      const query = { text: "holiday", earlier: [], audience: OPERATOR, limit: 1 };
      const find = () => search(query, { ...app, models: { ...app.models, embedder } });
      expect(await find()).toMatchObject([{ document: "leave.md" }]);
      await sketchPending(app.db, "two-wide", { least: 1 });
      expect(await app.db.query(sql`select from footnote.centres where complete`)).toHaveLength(1);
      expect(await find()).toMatchObject([{ document: "leave.md" }]);
    });

    test("runs a SELECT over a spreadsheet, and stops one that runs away", async () => {
      expect((await run("select sum(revenue) from sales_1")).rows).toEqual([[1.3]]);
      const endless = `select sum(s0.revenue) from ${Array.from({ length: 40 }, (_, i) => `sales_1 s${i}`).join(" cross join ")}`;
      await expect(run(endless, 0.3)).rejects.toMatchObject({ code: "timeout" });
      await expect(run("select * from footnote.documents")).rejects.toMatchObject({ code: "sql" });
    });

    test("gives SQL that got past the guard none of the owner's right to read everything", async () => {
      for (const [text, refusal] of [
        ["select * from footnote.documents", /permission denied/],
        [
          "select set_config('role', 'none', true), query_to_xml('table footnote.answers', true, true, '')",
          /permission denied/,
        ],
        [`select set_config('role', '${project.postgres}', true)`, /permission denied/],
        ["select rolpassword from pg_authid", /permission denied/],
        ["create table footnote_tables.mine (a int)", /read-only/],
      ] as const) {
        await expect(app.tables.read(5_000, (unguarded) => unguarded(text))).rejects.toThrow(refusal);
      }
    });

    test("is backed up and restored, with its original files in Storage and its numbers exact", async () => {
      const file = join(folderWith(), "footnote.backup");
      await app.db.query(sql`update footnote.answers set cost = 0.1::float8 + 0.2`);
      await backUp(file, app);
      await app.originals.delete(sha256(LEAVE));
      expect(await restore(file, { replace: true }, app)).toMatchObject({ documents: 3, answers: 1 });
      expect(await app.db.query(sql`select from footnote.answers where cost = 0.1::float8 + 0.2`)).toHaveLength(1);
      expect(Buffer.from((await app.originals.get(sha256(LEAVE))) ?? []).toString()).toBe(LEAVE);
      expect(await app.db.query(sql`select from footnote.originals`)).toEqual([]);
      expect((await run("select sum(revenue) from sales_1")).rows).toEqual([[1.3]]);
    });

    test("lets the Data API's roles read and call nothing", async () => {
      const owned = (catalog: string, prefix: string) =>
        `select format('%s.%I', ${prefix}namespace::regnamespace, ${prefix}name) as name, ${prefix}namespace as schema
        from ${catalog} where ${prefix}owner = '${project.postgres}'::regrole`;
      const tables = await administer(
        `${owned("pg_class", "rel")} and relkind in ('r', 'v', 'm', 'S')`,
        project.adminUrl,
      );
      expect(tables.map(({ name }) => name)).toEqual(
        expect.arrayContaining(["footnote.answers", expect.stringMatching(/^footnote_tables\./)]),
      );
      for (const role of project.apiRoles) {
        const reachable = await administer(
          `select name from (${owned("pg_class", "rel")} union ${owned("pg_proc", "pro")}) as ours
          where has_schema_privilege('${role}', schema, 'usage')`,
          project.adminUrl,
        );
        expect(reachable).toEqual([]);
        const reading = administer(`set role ${role}; select from footnote.documents`, project.adminUrl);
        await expect(reading).rejects.toThrow("permission denied");
      }
    });
  });
}

describe.runIf(POOLED)("jobs in Postgres, with no Redis", () => {
  async function behind(mode: "session" | "transaction") {
    const { url, adminUrl } = await supabaseDatabase();
    const pooler = await startPgBouncer(adminUrl, mode);
    const store = await open({ DATABASE_URL: pooler.via(url) });
    onTestFinished(() => store.close().finally(pooler.close));
    return store.jobs.queue("pooled");
  }

  test("run through a session pooler", async () => {
    const queue = await behind("session");
    const seen: unknown[] = [];
    await queue.work(async (data) => void seen.push(data));
    await queue.add({ n: 1 });
    await expect.poll(() => seen).toEqual([{ n: 1 }]);
  });

  test("are refused through a transaction pooler on any port, where no worker would hear of them", async () => {
    await expect((await behind("transaction")).add({})).rejects.toThrow("set REDIS_URL");
  });
});
