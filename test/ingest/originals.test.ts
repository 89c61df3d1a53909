import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { OPERATOR } from "../../src/access/audience.ts";
import { listDocuments, removeDocument } from "../../src/ingest/documents.ts";
import { ingest } from "../../src/ingest/ingest.ts";
import { sweepOriginals } from "../../src/ingest/originals.ts";
import { sha256 } from "../../src/runtime/sha256.ts";
import { type Database, sql } from "../../src/store/database.ts";
import type { Originals } from "../../src/store/originals/originals.ts";
import { type TestApp, testApp } from "../support/app.ts";
import { FORMS, freshStore } from "../support/servers.ts";

describe.each(FORMS)("on the %s store, an original file", (form) => {
  let app: TestApp;
  beforeAll(async () => {
    app = await testApp(await freshStore(form));
  });
  afterAll(() => app.close());

  const using = (changed: Partial<Originals>) => ({ ...app, originals: { ...app.originals, ...changed } });
  const add = (name: string, text: string, deps = app) =>
    ingest({ name, load: async () => Buffer.from(text) }, { collection: "team" }, deps);
  const remove = async (name: string, deps = app) =>
    removeDocument((await listDocuments(app.db, OPERATOR, name))[0], deps);
  const isKept = async (text: string) => (await app.originals.get(sha256(text))) !== undefined;

  test("stays when its last document is removed just as another is added, and goes with that one", async () => {
    await add("a.md", "Alpha");
    const put: Originals["put"] = (...file) => app.originals.put(...file).then(() => remove("a.md"));
    await add("copy-of-a.md", "Alpha", using({ put }));
    expect(await isKept("Alpha")).toBe(true);
    await remove("copy-of-a.md");
    expect(await isKept("Alpha")).toBe(false);
  });

  test("is stored after a deletion that is under way, not before it", async () => {
    await add("b.md", "Beta");
    let adding: Promise<unknown> | undefined;
    const addUntilItWaits = () =>
      new Promise((waits) => {
        let looks = 0;
        const query: Database["query"] = (statement) => {
          if (statement.values.includes("delete") && ++looks === 2) waits(undefined);
          return app.db.query(statement);
        };
        adding = add("copy-of-b.md", "Beta", { ...app, db: { ...app.db, query } }).then(waits);
      });
    await remove("b.md", using({ delete: (hash) => addUntilItWaits().then(() => app.originals.delete(hash)) }));
    await adding;
    expect(await isKept("Beta")).toBe(true);
  });

  test("that can't be deleted doesn't fail the new version, and is swept later", async () => {
    await add("c.md", "Old");
    const away = using({ delete: () => Promise.reject(new Error("Storage is away.")) });
    expect(await add("c.md", "New", away)).toMatchObject({ status: "updated" });
    for (const storage of [away, away, app]) {
      const notes = await app.db.query(sql`update footnote.original_notes set expires_at = now() returning id`);
      expect(notes).toHaveLength(1);
      await sweepOriginals(storage);
    }
    expect([await isKept("Old"), await isKept("New")]).toEqual([false, true]);
    expect(await app.db.query(sql`select from footnote.original_notes`)).toEqual([]);
  });
});
