import { readdirSync } from "node:fs";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { packagePath } from "../../src/runtime/package.ts";
import { type Database, queryOne, raw, sql, type Transaction } from "../../src/store/database.ts";
import { migrate } from "../../src/store/migrate.ts";
import { modelServer } from "../fakes/model-server.ts";
import { type TestApp, testApp } from "../support/app.ts";
import { FORMS, freshStore } from "../support/servers.ts";

const model = await modelServer();
afterAll(model.close);

describe.each(FORMS)("%s", (form) => {
  let app: TestApp;
  let db: Database;
  const numbers = async () => (await db.query<{ n: number }>(sql`select n from numbers order by n`)).map(({ n }) => n);
  const insert = (n: number) => sql`insert into public.numbers values (${n})`;

  beforeAll(async () => {
    app = await testApp({
      ...(await freshStore(form)),
      ...model.env(),
      KB_LLM_PROVIDER: "none",
      KB_EMBEDDINGS: "openai",
      KB_EMBEDDINGS_BASE_URL: model.url("openai"),
    });
    db = app.db;
    await db.query(sql`create table numbers (n integer primary key)`);
  });
  beforeEach(() => db.query(sql`delete from numbers`));
  afterAll(() => app.close());

  test("values come back as they went in", async () => {
    const values = {
      text: `Отчёт 🙂 '"\\ $1; --`,
      texts: ["a,b", '"', "NULL", "", null],
      int4: -7,
      int8: "9007199254740993",
      numeric: "0.10",
      float8: 0.1 + 0.2,
      bool: false,
      timestamptz: new Date("2026-03-29T01:30:00.123Z"),
      jsonb: { list: [1, "two", null] },
      bytea: Buffer.from([0, 255, 92]),
      uuid: null,
    };
    for (const [type, value] of Object.entries(values)) {
      const cast = raw(type === "texts" ? "text[]" : type);
      expect(await queryOne(db, sql`select ${value}::${cast} as value`)).toEqual({ value });
    }
  });

  test("a query is one statement", async () => {
    await expect(db.query(sql`select 1; insert into numbers values (1)`)).rejects.toMatchObject({ code: "42601" });
    expect(await numbers()).toEqual([]);
  });

  test("an error keeps Postgres's code, and any number of them leave the database sound", async () => {
    await db.query(insert(1));
    for (let i = 0; i < 3000; i++) {
      const code = await db.query(insert(1)).catch((error) => error.code);
      if (code !== "23505") expect.fail(`Error ${i} had the code ${code}.`);
    }
    expect(await numbers()).toEqual([1]);
  });

  test("vectors are ordered by distance", async () => {
    const rows = await db.transaction((tx) =>
      tx.query(sql`select name from (values ('far', '[0,1]'::vector), ('near', '[1,0.1]')) v (name, embedding)
        order by embedding <=> ${"[1,0]"}`),
    );
    expect(rows).toEqual([{ name: "near" }, { name: "far" }]);
  });

  describe("a transaction", () => {
    test("that throws leaves nothing, and nobody saw its rows", async () => {
      let seen: Promise<number[]> | undefined;
      const failing = db.transaction(async (tx) => {
        await tx.query(insert(1));
        seen = numbers();
        await tx.query(insert(2));
        throw new Error("Changed my mind.");
      });
      await expect(failing).rejects.toThrow("Changed my mind.");
      expect([await seen, await numbers()]).toEqual([[], []]);
    });

    test("does not report success after a failed statement", async () => {
      const swallowing = db.transaction(async (tx) => {
        await tx.query(insert(1));
        await tx.query(insert(1)).catch(() => {});
      });
      await expect(swallowing).rejects.toMatchObject({ code: "25P02" });
      expect(await numbers()).toEqual([]);
    });

    test("can't be used once it has ended", async () => {
      const ended: Transaction = await db.transaction(async (tx) => tx);
      await expect(ended.query(insert(1))).rejects.toThrow("has ended");
    });

    test("shares nothing with those that run beside it", async () => {
      const one = (n: number) =>
        db.transaction(async (tx) => {
          await tx.query(insert(n));
          if (n % 2 === 1) await tx.query(insert(n));
        });
      await Promise.allSettled(Array.from({ length: 12 }, (_, n) => one(n)));
      expect(await numbers()).toEqual([0, 2, 4, 6, 8, 10]);
    });
  });

  describe("migrations", () => {
    const versions = readdirSync(packagePath("supabase/migrations")).map((file) => file.split("_")[0]);
    const ledger = async () =>
      (await db.query<{ version: string }>(sql`select version from footnote.migrations order by 1`)).map(
        (row) => row.version,
      );

    test("are each applied once, and put no table where Supabase's Data API would serve it", async () => {
      await migrate(db);
      expect(await ledger()).toEqual(versions);
      expect(await db.query(sql`select tablename from pg_tables where schemaname = 'public'`)).toEqual([
        { tablename: "numbers" },
      ]);
    });

    test("cost one reading of the ledger when there is none to apply", async () => {
      const statements: string[] = [];
      const watched = (tx: Transaction): Transaction => ({
        ...tx,
        query(statement) {
          statements.push(statement.text);
          return tx.query(statement);
        },
      });
      await migrate({ ...db, transaction: (work) => db.transaction((tx) => work(watched(tx))) });
      expect(statements.filter((text) => text.includes("from footnote.migrations"))).toHaveLength(1);
    });

    test("that fail are named, and those that the Supabase CLI has pushed are not run again", async () => {
      await db.query(sql`delete from footnote.migrations`);
      await expect(migrate(db)).rejects.toThrow(`The migration ${versions[0]}_`);
      await db.query(sql`create schema supabase_migrations`);
      await db.query(sql`create table supabase_migrations.schema_migrations (version text)`);
      await db.query(sql`insert into supabase_migrations.schema_migrations select unnest(${versions}::text[])`);
      await migrate(db);
      expect(await ledger()).toEqual(versions);
    });

    test("refuse a database that a newer release has written", async () => {
      await db.query(sql`insert into footnote.migrations (version) values ('99990101000000')`);
      await expect(migrate(db)).rejects.toMatchObject({ code: "database", message: expect.stringMatching(/newer/) });
      await db.query(sql`delete from footnote.migrations where version = '99990101000000'`);
    });
  });

  test("a document is added, replaced, embedded and cited", async () => {
    await app.add("leave.md", "# Leave\n\nEmployees get 20 days of annual leave.");
    const { status } = await app.add("leave.md", "# Leave\n\nEmployees get 25 days of annual leave.");
    const { outcome } = await app.ask("How many days of annual leave do employees get?");
    expect(status).toBe("updated");
    expect(await db.query(sql`select from footnote.vectors`)).toHaveLength(1);
    expect(outcome).toMatchObject({
      kind: "answered",
      citations: [{ document: "leave.md", quote: expect.stringContaining("25 days") }],
    });
  });
});
