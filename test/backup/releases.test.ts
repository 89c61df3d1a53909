// What any release stored must open in every later one. fixtures/make.sh wrote each of these backups with its release.
import { readdirSync, readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { OPERATOR } from "../../src/access/audience.ts";
import { listPrompts } from "../../src/answer/prompts/library.ts";
import { readEntries } from "../../src/backup/read-file.ts";
import { restore } from "../../src/backup/restore.ts";
import { readRun } from "../../src/evals/runs/read.ts";
import { listDocuments } from "../../src/ingest/documents.ts";
import { packagePath } from "../../src/runtime/package.ts";
import { sha256 } from "../../src/runtime/sha256.ts";
import { raw } from "../../src/store/database.ts";
import { runSql } from "../../src/tables/run-sql.ts";
import { type TestApp, testApp } from "../support/app.ts";
import { testHttp } from "../support/http.ts";
import { FORMS, freshStore } from "../support/servers.ts";

const fixture = (name = "") => packagePath("test/backup/fixtures", name);
const RELEASES = readdirSync(fixture()).flatMap((name) => /^(.*)\.backup$/.exec(name)?.[1] ?? []);

describe.each(RELEASES.flatMap((release) => FORMS.map((form) => [release, form] as const)))(
  "%s, in %s",
  (release, form) => {
    let app: TestApp;
    beforeAll(async () => {
      app = await testApp(await freshStore(form));
      await restore(fixture(`${release}.backup`), { replace: false }, app);
    });
    afterAll(() => app.close());

    test("has every row that was stored", async () => {
      const stored: Record<string, number> = {};
      for await (const entry of readEntries(fixture(`${release}.backup`))) {
        if (entry.kind === "rows") stored[entry.table] = (stored[entry.table] ?? 0) + entry.rows.length;
      }
      expect(Object.keys(stored)).toEqual(expect.arrayContaining(["vectors", "votes", "reviews", "experiments"]));
      for (const [table, rows] of Object.entries(stored)) {
        expect(await app.db.query(raw(`select from footnote.${table}`)), table).toHaveLength(rows);
      }
    });

    test("has its documents, with their original files", async () => {
      const documents = await listDocuments(app.db, OPERATOR);
      expect(documents).toHaveLength(6);
      expect(documents[0]).toMatchObject({ collection: "public", name: "Öffnungszeiten.md" });
      for (const { sha256: hash } of documents) expect(sha256((await app.originals.get(hash)) ?? "")).toBe(hash);
    });

    test("answers from its passages, its spreadsheet and its reviewer's correction", async () => {
      expect((await app.ask("How many vacation days do full-time employees get?")).outcome.text).toContain("27 days");
      const totals = await runSql("select count(*), sum(revenue) from orders", { audience: OPERATOR }, app);
      expect(totals.rows).toEqual([[120, 438_412]]);
      expect((await app.ask("Is there a policy on pets in the office?")).outcome).toMatchObject({
        status: "approved",
        text: expect.stringContaining("Dogs are welcome on Fridays."),
      });
    });

    test("has its token, its prompts and its evaluation run", async () => {
      const { token } = JSON.parse(readFileSync(fixture(`${release}.token.json`), "utf8"));
      const reply = await testHttp(app).hono.request("/api/v1/ask", {
        method: "POST",
        headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
        body: JSON.stringify({ question: "How long is parental leave?" }),
      });
      expect(await reply.json()).toMatchObject({ text: expect.stringContaining("16 weeks") });
      expect(await listPrompts(app.db)).toContainEqual(expect.objectContaining({ name: "short", active: true }));
      expect((await readRun(app.db, OPERATOR, 1)).cases).toHaveLength(21);
    });

    test("shows what it holds on the console's pages", async () => {
      const { hono, cookie } = testHttp(app);
      const headers = { cookie: await cookie("operator") };
      const page = async (path: string) => (await hono.request(path, { headers })).text();
      const [{ id }] = await app.db.query<{ id: string }>(raw("select answer_id as id from footnote.feedback"));
      expect(await page(`/answers/${id}`)).toContain("There is one.");
      expect(await page("/evaluations/experiments")).toContain("fewer-passages");
    });
  },
);
