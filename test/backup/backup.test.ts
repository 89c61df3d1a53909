import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { operator } from "../../adapters/cli/operator.ts";
import { OPERATOR } from "../../src/access/audience.ts";
import { presentToken } from "../../src/access/bearer.ts";
import { ensureCollection } from "../../src/access/collections.ts";
import { readPromptFile } from "../../src/answer/prompts/file.ts";
import { importPrompts } from "../../src/answer/prompts/library.ts";
import { backUp } from "../../src/backup/backup.ts";
import { restore } from "../../src/backup/restore.ts";
import { writeBackupFile } from "../../src/backup/write-file.ts";
import { runSuite } from "../../src/evals/runs/run-suite.ts";
import { readSuite } from "../../src/evals/suites/suite.ts";
import { listDocuments, removeDocument } from "../../src/ingest/documents.ts";
import { startExperiment } from "../../src/quality/experiments/lifecycle.ts";
import { sha256 } from "../../src/runtime/sha256.ts";
import { sketchPending } from "../../src/search/sketches.ts";
import { saveVectors } from "../../src/search/vectors.ts";
import { queryOne, raw, sql } from "../../src/store/database.ts";
import { appliedMigrations } from "../../src/store/migrate.ts";
import { runSql } from "../../src/tables/run-sql.ts";
import { designOf, START } from "../quality/experiments/traffic.ts";
import { type TestApp, testApp } from "../support/app.ts";
import { folderWith } from "../support/folders.ts";
import { tokenOf } from "../support/http.ts";
import { FORMS, freshStore } from "../support/servers.ts";

const ODD = 'Tabs\t, "quotes", {braces}, back\\slashes, NULL, a line\u2028separator and 😀';
const LEAVE = `# Leave\n\nEmployees get 25 days of annual leave.\n\n${ODD}`;
const SALES = `Region,Day,Revenue,Paid\nNorth,2024-03-31,0.1,TRUE\nNULL1,2024-04-01,0.2,FALSE\n"{a,""b""}",,0,\n`;
const wideRow = (cell: (i: number) => string) => Array.from({ length: 1_700 }, (_, i) => cell(i)).join(",");
const WIDE = [wideRow((i) => `v${i}`), wideRow((i) => `${i}.25`), wideRow((i) => `${i + 1}.5`)].join("\n");
// Larger than one piece of a backup.
const PADDED = `<p>Parking is free on Fridays.</p><!-- ${"x".repeat(4 * 2 ** 20)} -->`;

const query = async (app: TestApp, text: string) => (await runSql(text, { audience: OPERATOR }, app)).rows;
const names = async (app: TestApp) => (await listDocuments(app.db, OPERATOR)).map(({ name }) => name);
const storedTables = async (app: TestApp) =>
  (await app.tables.write("select count(*)::int from pg_tables where schemaname = 'footnote_tables'")).rows[0]?.[0];
const remove = async (app: TestApp, name: string) =>
  removeDocument((await listDocuments(app.db, OPERATOR, name))[0], app);

/** Every row of every table, but for what is about the place where it is kept. */
async function everything(app: TestApp) {
  const tables = await app.db.query<{ name: string }>(sql`
    select tablename as name from pg_tables
    where schemaname = 'footnote' and tablename not in ('migrations', 'installation', 'originals', 'table_reader')`);
  const all: Record<string, string[]> = {};
  for (const { name } of tables) {
    const rows = await app.db.query<{ row: object }>(
      raw(`select to_jsonb(t) - 'storage' as row from footnote.${name} t`),
    );
    all[name] = rows.map(({ row }) => JSON.stringify(row)).sort();
  }
  return all;
}

let source: TestApp;
let file: string;
let token: string;
const copyOf = (change: (bytes: Buffer) => Uint8Array | string) =>
  join(folderWith({ "copy.backup": change(readFileSync(file)) }), "copy.backup");
const edited = (change: (text: string) => string) => copyOf((bytes) => gzipSync(change(String(gunzipSync(bytes)))));

beforeAll(async () => {
  source = await testApp();
  await ensureCollection(source.db, { name: "board", visibility: "channels", places: ["slack:BOARD"] });
  await source.add("leave.md", LEAVE);
  await source.add("sales.csv", SALES, { collection: "board", addedBy: "slack:U1" });
  await source.add("prices.csv", "Part,Price\nBell,4.50\n");
  await source.add("parking.md", "Parking is free on Fridays.");
  await source.add("gone.md", "This one is removed, and its id must stay unused.");
  await remove(source, "gone.md");
  await saveVectors(source.db, "some-model", [{ id: 1, vector: Float32Array.of(1 / 3, -1e-20, 0.7) }]);
  await sketchPending(source.db, "some-model", { least: 1 });
  const { id } = await source.ask("How many days of annual leave do employees get?");
  await source.db.query(sql`update footnote.answers set cost = 0.1::float8 + 0.2, trace = 'null'`);
  await source.db.query(sql`insert into footnote.votes values (${id}, 'slack:U1', 'down', 'button', now())`);
  await source.db.query(sql`insert into footnote.feedback values (${id}, 'slack:U1', ${["wrong", ODD]}, '')`);
  token = await tokenOf(source, { collections: ["board"] });
  await importPrompts(source.db, operator(), readPromptFile("name: short\nprompts: {draft: Be brief.}", "f"));
  const suite = folderWith({ "suite.yaml": "name: basics\ncases:\n  - question: How long is annual leave?" });
  await runSuite(await readSuite(join(suite, "suite.yaml"), source.notices), source);
  await startExperiment(source, operator(), designOf(), START);
  file = join(folderWith(), "footnote.backup");
  await backUp(file, source);
});
afterAll(() => source.close());

describe.each(FORMS)("restoring an embedded store's backup into %s", (form) => {
  let app: TestApp;
  beforeAll(async () => {
    app = await testApp(await freshStore(form));
  });
  afterAll(() => app.close());

  test("leaves nothing behind from a file that is cut short, changed, or no backup", async () => {
    const failures = [
      [copyOf((bytes) => bytes.subarray(0, -30)), "corrupt"],
      [edited((text) => text.replace(/\{"kind":"end".*/, "")), "corrupt"],
      [edited((text) => text.replace(/\{"kind":"cells".*\n/, "")), "corrupt"],
      [edited((text) => text.replace(/"piece":"../, '"piece":"AA')), "corrupt"],
      [edited((text) => text.replace('"table":"votes"', '"table":"votes; drop schema footnote"')), "corrupt"],
      [edited((text) => text.replace('"down"', '"sideways"')), "corrupt"],
      [edited((text) => text.replace('"migrations":[', '"migrations":["99990101000000",')), "unsupported"],
      [copyOf(() => LEAVE), "unsupported"],
      [copyOf(() => ""), "unsupported"],
      [`${file}.absent`, "not-found"],
      [folderWith(), "unreadable"],
    ];
    for (const [path, code] of failures) {
      await expect(restore(path, { replace: false }, app)).rejects.toMatchObject({ code });
    }
    expect([await names(app), await storedTables(app)]).toEqual([[], 0]);
    expect(await app.originals.get(sha256(LEAVE))).toBeUndefined();
  });

  test("gives every row, cell and original file as it was", async () => {
    const installation = await queryOne(app.db, sql`select id from footnote.installation`);
    expect(await restore(file, { replace: false }, app)).toMatchObject({ documents: 4, answers: 1 });
    expect(await everything(app)).toEqual(await everything(source));
    for (const text of ["select *, _row from sales", "select * from prices"]) {
      expect(await query(app, text)).toEqual(await query(source, text));
    }
    for (const text of [LEAVE, SALES]) expect(sha256((await app.originals.get(sha256(text))) ?? "")).toBe(sha256(text));
    expect(await queryOne(app.db, sql`select id from footnote.installation`)).toEqual(installation);
  });

  test("gives a store that goes on working, and gives no id a second time", async () => {
    await app.add("new.md", "Bicycles are kept in the basement.");
    expect((await listDocuments(app.db, OPERATOR, "new.md"))[0].id).toBe(6);
    expect((await app.ask("How many days of annual leave do employees get?")).outcome.text).toContain("25 days");
    expect((await presentToken(app.db, token)).caller.audience.opened).toEqual(["board"]);
    await remove(app, "leave.md");
    expect(await app.db.query(sql`select from footnote.postings where document_id = 1`)).toEqual([]);
    expect(await app.db.query(sql`select from footnote.vectors`)).toEqual([]);
  });

  test("replaces what is there only when told to, and only with a whole backup", async () => {
    const before = await everything(app);
    await expect(restore(file, { replace: false }, app)).rejects.toThrow(
      /holds 4 documents, 2 answers, 1 evaluation run, 1 prompt version, 1 experiment and 1 token.*--replace/,
    );
    const bad = edited((text) => text.replace('"down"', '"sideways"'));
    await expect(restore(bad, { replace: true }, app)).rejects.toMatchObject({ code: "corrupt" });
    expect(await everything(app)).toEqual(before);
    expect(await query(app, "select count(*) from sales")).toEqual([[3]]);

    const unpacked = copyOf((bytes) => String(gunzipSync(bytes)).replaceAll("\n", "\r\n"));
    await restore(unpacked, { replace: true }, app);
    expect(await everything(app)).toEqual(await everything(source));
    expect(await storedTables(app)).toBe(await storedTables(source));
    expect(await app.originals.get(sha256("Bicycles are kept in the basement."))).toBeUndefined();
  });

  test("gives a store whose own backup is as good", async () => {
    const again = join(folderWith(), "again.backup");
    await backUp(again, app);
    await restore(again, { replace: true }, app);
    expect(await everything(app)).toEqual(await everything(source));
    expect(await query(app, "select * from sales")).toEqual(await query(source, "select * from sales"));
  });

  test("migrates a backup that was made under an earlier schema", async () => {
    const old = join(folderWith(), "old.backup");
    const all = (await appliedMigrations(app.db)).sort();
    const columns = ["name", "visibility", "places"];
    await writeBackupFile(old, all.slice(0, 1), (write) =>
      write({ kind: "rows", table: "collections", columns, rows: [["old", "team", "{}"]] }),
    );
    await restore(old, { replace: true }, app);
    expect((await appliedMigrations(app.db)).sort()).toEqual(all);
    expect(await app.add("later.csv", SALES, { collection: "old" })).toMatchObject({ status: "added" });
  });
});

describe("a backup", () => {
  test("is for its owner's eyes, and replaces an earlier one but no other file", async () => {
    expect(statSync(file).mode & 0o077).toBe(0);
    const earlier = copyOf((bytes) => bytes);
    expect(await backUp(earlier, source)).toMatchObject({ documents: 4, warnings: [] });
    writeFileSync(earlier, LEAVE);
    await expect(backUp(earlier, source)).rejects.toThrow("is not a backup");
    expect(readFileSync(earlier, "utf8")).toBe(LEAVE);
    await expect(backUp(join(earlier, "below"), source)).rejects.toThrow("can't be written");
  });

  test("that runs out of room has the code for a full disk, and leaves no file", async () => {
    const folder = folderWith();
    const noRoom = Object.assign(new Error("no space left on device"), { code: "ENOSPC", syscall: "write" });
    const writing = writeBackupFile(join(folder, "full.backup"), [], () => Promise.reject(noRoom));
    await expect(writing).rejects.toMatchObject({ code: "disk-full" });
    expect(readdirSync(folder)).toEqual([]);
  });

  test("of an empty store never replaces an earlier one, and a store with only a token is not empty", async () => {
    const empty = await testApp();
    onTestFinished(() => empty.close());
    await expect(backUp(file, empty)).rejects.toThrow("This store is empty");
    await tokenOf(empty);
    await expect(restore(file, { replace: false }, empty)).rejects.toThrow("holds 0 documents and 1 token");
  });

  test("starts again when a document goes while it is being made", async () => {
    await source.add("brief.md", "Here for a moment.");
    const get = async (hash: string) => {
      if ((await names(source)).includes("brief.md")) await remove(source, "brief.md");
      return source.originals.get(hash);
    };
    const folder = folderWith();
    const backup = await backUp(join(folder, "b"), { ...source, originals: { ...source.originals, get } });
    expect(backup).toMatchObject({ documents: 4, warnings: [] });
    expect(readdirSync(folder)).toEqual(["b"]);
  });

  test("names a document whose original file is lost, and keeps the rest", async () => {
    await source.originals.delete(sha256(LEAVE));
    const path = join(folderWith(), "b");
    expect(await backUp(path, source)).toMatchObject({ documents: 4, warnings: [expect.stringContaining("leave.md")] });
    expect(existsSync(path)).toBe(true);
  });

  test("carries a table that is wider than one of Postgres, and a file in several pieces", async () => {
    await source.add("wide.csv", WIDE);
    await source.add("padded.html", PADDED);
    const path = join(folderWith(), "b");
    await backUp(path, source);
    await source.originals.delete(sha256(PADDED));
    await restore(path, { replace: true }, source);
    expect(await query(source, "select v0, v899, v1699 from wide")).toEqual([
      [0.25, 899.25, 1699.25],
      [1.5, 900.5, 1700.5],
    ]);
    expect(sha256((await source.originals.get(sha256(PADDED))) ?? "")).toBe(sha256(PADDED));
  });
});
