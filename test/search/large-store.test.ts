import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { type Audience, OPERATOR } from "../../src/access/audience.ts";
import { ingest } from "../../src/ingest/ingest.ts";
import { normalize } from "../../src/models/embedders/embedder.ts";
import { describeCorpus } from "../../src/search/corpus.ts";
import { countPassages, rarity, searchKeywords } from "../../src/search/keywords.ts";
import { search } from "../../src/search/search.ts";
import { findCentre, sketchPending } from "../../src/search/sketches.ts";
import { sweepStaged } from "../../src/search/staging.ts";
import { nearest, saveVectors, searchVectors } from "../../src/search/vectors.ts";
import { type Database, sql } from "../../src/store/database.ts";
import { type TestApp, testApp } from "../support/app.ts";
import { FORMS, freshStore } from "../support/servers.ts";

const GUEST: Audience = { clearance: "public", places: [] };

let state = 1;
function random() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647 - 0.5;
}

/** A model whose vectors lie in a narrow cone around 40 subjects, as those of the E5 family do. */
function fakeModel(width: number) {
  const noise = () => new Float32Array(width).map(random);
  const [axis, subjects] = [noise(), Array.from({ length: 40 }, noise)];
  return (i: number) => normalize(noise().map((value, at) => value + subjects[i % 40][at] + 3 * axis[at]));
}

describe.each(FORMS)("a large %s store", (form) => {
  let app: TestApp;
  beforeAll(async () => {
    app = await testApp(await freshStore(form));
  });
  afterAll(() => app.close());
  beforeEach(() => app.db.query(sql`truncate footnote.documents, footnote.postings, footnote.centres cascade`));

  const count = async (table: ReturnType<typeof sql>) =>
    (await app.db.query<{ count: number }>(sql`select count(*)::int from ${table}`))[0].count;

  /** Bare passages, of which a guest sees 1%. */
  async function addPassages(size: number) {
    await app.db.query(sql`
      insert into footnote.documents (collection, name, sha256, pipeline, passage_count, term_count, warnings, modified_at)
      select case when n = 50 then 'public' else 'team' end, n, n, 1, ${size / 100}, ${size / 10}, '{}', now()
      from generate_series(1, 100) as n`);
    const rows = await app.db.query<{ id: number }>(sql`
      insert into footnote.passages (document_id, ordinal, headings, text, language, hash)
      select id, n, '{}', '', 'english', '' from footnote.documents, generate_series(1, passage_count) as n returning id`);
    return rows.map(({ id }) => id);
  }

  describe("by meaning", () => {
    const embed = (model: string, ids: number[], vectorOf: (id: number) => Float32Array) =>
      saveVectors(
        app.db,
        model,
        ids.map((id) => ({ id, vector: vectorOf(id) })),
      );
    const queryOf = async (model: string, vector: Float32Array, audience = OPERATOR) => ({
      ...{ model, vector, limit: 10 },
      documents: (await describeCorpus(app.db, { audience })).documents,
    });

    async function recall(model: string, vectorOf: (id: number) => Float32Array, audience: Audience) {
      let found = 0;
      for (let i = 0; i < 10; i++) {
        const query = await queryOf(model, vectorOf(i), audience);
        const exact = (await app.db.transaction((tx) => nearest(tx, query))).map(({ id }) => id);
        found += (await searchVectors(app.db, query)).filter(({ id }) => exact.includes(id)).length;
      }
      return found / 100;
    }

    test.each([
      [384, 2_000],
      [3_072, 400],
    ])("vectors of %i numbers are found by their sketches, also by those who see a hundredth", async (width, size) => {
      const [ids, vectorOf] = [await addPassages(size), fakeModel(width)];
      await embed("first", ids.slice(0, size / 2), vectorOf);
      await sketchPending(app.db, "first", { least: size / 2 });
      await embed("first", ids.slice(size / 2), vectorOf);

      expect(await count(sql`footnote.sketches`)).toBe(size);
      expect(await recall("first", vectorOf, OPERATOR)).toBeGreaterThanOrEqual(0.95);
      expect(await recall("first", vectorOf, GUEST)).toBe(Math.min(1, size / 1_000));
      await app.db.query(sql`delete from footnote.sketches`);
      expect(await recall("first", vectorOf, OPERATOR)).toBe(0);
    });

    test("search is exact while the store is small, and until every vector has its sketch", async () => {
      const vectorOf = fakeModel(16);
      await embed("first", await addPassages(200), vectorOf);
      await sketchPending(app.db, "first");
      expect(await findCentre(app.db, "first")).toBeUndefined();

      await sketchPending(app.db, "first", { least: 200, signal: AbortSignal.abort() });
      expect([await count(sql`footnote.sketches`), await recall("first", vectorOf, OPERATOR)]).toEqual([0, 1]);
      await sketchPending(app.db, "first");
      expect([await count(sql`footnote.sketches`), (await findCentre(app.db, "first"))?.complete]).toEqual([200, true]);
    });

    test("another model gets sketches of its own, and they go with their documents", async () => {
      const ids = await addPassages(200);
      for (const [model, vectorOf] of Object.entries({ first: fakeModel(16), second: fakeModel(24) })) {
        await embed(model, ids, vectorOf);
        await sketchPending(app.db, model, { least: 200 });
        expect(await recall(model, vectorOf, OPERATOR)).toBeGreaterThanOrEqual(0.95);
      }
      await app.db.query(sql`delete from footnote.documents where collection = 'team'`);
      expect(await count(sql`footnote.sketches`)).toBe(2);
    });
  });

  test("a very common word is counted from a sample, and still adds to the scores of the best passages", async () => {
    await addPassages(12_000);
    await app.db.query(sql`
      insert into footnote.postings
      select term, id, document_id, 1 + id % period, 5 + id % 101 from footnote.passages
      join (values ('common', 1, 3), ('usual', 1, 5), ('rare', 41, 2)) as word (term, one_in, period) on id % one_in = 0`);
    const corpus = await describeCorpus(app.db, { audience: OPERATOR });
    const counts = await countPassages(app.db, ["common", "usual", "rare", "absent"], corpus.documents);
    const rare = await count(sql`footnote.postings where term = 'rare'`);
    expect(Object.fromEntries(counts)).toEqual({ common: 12_000, usual: 12_000, rare });
    const guests = await describeCorpus(app.db, { audience: GUEST });
    expect([...(await countPassages(app.db, ["common"], guests.documents))]).toEqual([["common", 120]]);

    const terms = [...counts].map(([term, count]) => ({ term, count, weight: rarity(count, corpus) + 0.2 }));
    const noneDeferred = terms.map((term) => ({ ...term, count: 0 }));
    const exact = await searchKeywords(app.db, noneDeferred, corpus, 10);
    expect(await searchKeywords(app.db, terms, corpus, 10)).toEqual(
      exact.map(({ id, score }) => ({ id, score: expect.closeTo(score) })),
    );
  });

  describe("a long document", () => {
    const manual = (word: string) => Array.from({ length: 70 }, (_, i) => `# Part ${i}\n\nA ${word}.`).join("\n\n");
    const found = async (word: string) => {
      const { documents } = await describeCorpus(app.db, { audience: OPERATOR });
      const hits = await search({ text: word, audience: OPERATOR, limit: 100 }, app);
      return { counted: (await countPassages(app.db, [word], documents)).get(word) ?? 0, hits: hits.length };
    };

    /** Adds the manual, and runs `meanwhile` once all its postings are staged. */
    function add(word: string, meanwhile: () => Promise<unknown>, db: Database = app.db) {
      const transaction: Database["transaction"] = async (work) => {
        if ((await count(sql`footnote.staged_passages`)) === 70) await meanwhile();
        return app.db.transaction(work);
      };
      const file = { name: "manual.md", load: async () => Buffer.from(manual(word)) };
      return ingest(file, { collection: "team" }, { ...app, db: { ...db, transaction } });
    }
    const NONE = { counted: 0, hits: 0 };
    const ALL = { counted: 70, hits: 70 };

    test("is unseen while its postings are staged, as is its next version", async () => {
      const seen: unknown[] = [];
      await add("kiln", async () => seen.push(await found("kiln")));
      await add("loom", async () => seen.push(await found("kiln"), await found("loom")));
      expect([...seen, await found("kiln"), await found("loom")]).toEqual([NONE, ALL, NONE, NONE, ALL]);
      expect(await count(sql`footnote.staged_passages`)).toBe(0);
    });

    test("that fails to be published leaves no words behind, and one whose process died is swept", async () => {
      const fail = () => Promise.reject(new Error("The disk is full."));
      expect((await add("kiln", fail)).status).toBe("failed");
      expect(await count(sql`footnote.postings`)).toBe(0);

      const query: Database["query"] = (each) => (each.text.includes("swept") ? fail() : app.db.query(each));
      await add("kiln", fail, { ...app.db, query });
      await sweepStaged(app.db);
      expect(await count(sql`footnote.postings where term = 'kiln'`)).toBe(70);
      await app.db.query(sql`update footnote.staged_passages set staged_at = now() - interval '2 hours'`);
      await sweepStaged(app.db);
      expect(await count(sql`footnote.postings`)).toBe(0);
    });

    test.each([
      ["someone else adds its name", () => app.add("manual.md", "A loom.")],
      ["its staged postings are swept", () => app.db.query(sql`select id from footnote.staged_passages`).then(sweep)],
    ])("is whole even if %s meanwhile", async (_, meanwhile) => {
      await add("kiln", meanwhile);
      expect([await found("kiln"), await count(sql`footnote.postings where term = 'kiln'`)]).toEqual([ALL, 70]);
    });
    const sweep = (rows: { id: number }[]) =>
      sweepStaged(
        app.db,
        rows.map(({ id }) => id),
      );
  });
});
