import { queryTerms } from "../../src/search/candidates.ts";
import { interpret } from "../../src/search/interpret.ts";
import { searchKeywords } from "../../src/search/keywords.ts";
import { DEPTH, search } from "../../src/search/search.ts";
import { type Database, sql } from "../../src/store/database.ts";
import { AUDIENCES } from "../data/fill.ts";
import { p95, spread, timeEach } from "../kit/measure.ts";
import { withApp } from "../kit/product.ts";
import { atLeast, count, type Row } from "../row.ts";

const WARM_UP = 5;

/** Postgres's own full-text search at its best: stored `tsvector`s, a GIN index and fresh statistics. */
async function createFullTextIndex(db: Database): Promise<void> {
  if ((await db.query(sql`select from pg_namespace where nspname = 'bench'`)).length > 0) return;
  await db.transaction((tx) =>
    tx.script(`
      create schema bench;
      create table bench.passages as
        select id, to_tsvector('english', array_to_string(headings || text, ' ')) as words from footnote.passages;
      create index on bench.passages using gin (words)`),
  );
  await db.query(sql`vacuum (analyze) bench.passages`);
}

function rankAnyWord(db: Database, text: string): Promise<unknown> {
  const anyWord = sql`replace(plainto_tsquery('english', ${text})::text, '&', '|')::tsquery`;
  return db.query(sql`
    select id from bench.passages where words @@ (select ${anyWord})
    order by ts_rank_cd(words, (select ${anyWord})) desc limit ${DEPTH}`);
}

export const keywords: Row = async function* (bench) {
  const size = bench.scaled(100_000);
  const questions = await bench.questions();
  const env = { KB_DATA_DIR: await bench.generatedStore(size), KB_EMBEDDINGS: "none", KB_RERANKER: "none" };
  yield* await withApp(env, async (app) => {
    async function warmTimes(find: (text: string) => Promise<unknown>): Promise<number[]> {
      await timeEach(questions.slice(0, WARM_UP), find);
      return timeEach(questions, find);
    }
    await createFullTextIndex(app.db);
    const usual = await warmTimes((text) => rankAnyWord(app.db, text));
    const own = await warmTimes(async (text) => {
      const question = await interpret({ text, audience: AUDIENCES.all }, app);
      return searchKeywords(app.db, queryTerms(question), question.corpus, DEPTH);
    });
    const whole = await warmTimes((text) => search({ text, audience: AUDIENCES.all, limit: 10 }, app));
    return [
      {
        work: `keyword search, ${count(size)} passages`,
        measured: `${spread(own)}; ts_rank_cd over any word: ${spread(usual)}`,
        verdict: atLeast(p95(usual) / p95(own), 10),
      },
      { work: "the same with narrowing by names, and loading and thinning the passages", measured: spread(whole) },
    ];
  });
};
