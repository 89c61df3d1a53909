import type { Audience } from "../../src/access/audience.ts";
import type { App } from "../../src/app.ts";
import { mean } from "../../src/evals/statistics/descriptive.ts";
import type { Embedder } from "../../src/models/embedders/embedder.ts";
import { queryTerms } from "../../src/search/candidates.ts";
import { interpret } from "../../src/search/interpret.ts";
import { searchKeywords } from "../../src/search/keywords.ts";
import type { Scored } from "../../src/search/scope.ts";
import { DEPTH, search as searchPassages } from "../../src/search/search.ts";
import { nearest, searchVectors } from "../../src/search/vectors.ts";
import { AUDIENCES } from "../data/fill.ts";
import { p95, spread, timeEach } from "../kit/measure.ts";
import { withApp } from "../kit/product.ts";
import { atLeast, atMost, count, type Row } from "../row.ts";

const TOP = 10;

async function searchTimes(app: App, audience: Audience, questions: string[]): Promise<number[]> {
  const find = (text: string): Promise<unknown> => searchPassages({ text, audience, limit: TOP }, app);
  // The first round has V8 compile the database's code, as a running bot's has been.
  await timeEach(questions, find);
  return timeEach(questions, find);
}

/** Nothing where an exact search finds nothing either. */
function recall(found: Scored[], exact: Scored[]): number[] {
  const ids = new Set(found.slice(0, TOP).map(({ id }) => id));
  const best = exact.slice(0, TOP);
  return best.length > 0 ? [best.filter(({ id }) => ids.has(id)).length / best.length] : [];
}

async function recalls(app: App & { embedder: Embedder }, audience: Audience, questions: string[]) {
  const { db, embedder } = app;
  const [byMeaning, byKeyword]: [number[], number[]] = [[], []];
  for (const text of questions) {
    const question = await interpret({ text, audience }, app);
    const [vector = new Float32Array()] = await embedder.embed([text], "question");
    const query = { model: embedder.id, vector, documents: question.corpus.documents, limit: DEPTH };
    byMeaning.push(...recall(await searchVectors(db, query), await db.transaction((tx) => nearest(tx, query))));

    const terms = queryTerms(question);
    // No term is deferred that seems to have no postings.
    const everyTerm = terms.map((term) => ({ ...term, count: 0 }));
    const exact = await searchKeywords(db, everyTerm, question.corpus, DEPTH);
    byKeyword.push(...recall(await searchKeywords(db, terms, question.corpus, DEPTH), exact));
  }
  return { byMeaning: mean(byMeaning) ?? Number.NaN, byKeyword: mean(byKeyword) ?? Number.NaN };
}

export const search: Row = async function* (bench) {
  const questions = await bench.questions();
  const [few, many] = [bench.scaled(10_000), bench.scaled(100_000)];
  const storeOf = async (size: number) => ({ KB_DATA_DIR: await bench.generatedStore(size), KB_RERANKER: "none" });
  const [small, large] = [await storeOf(few), await storeOf(many)];

  const base = await withApp(small, (app) => searchTimes(app, AUDIENCES.all, questions));
  const own = await withApp(large, (app) => searchTimes(app, AUDIENCES.all, questions));
  yield {
    work: `search before reranking, ${count(many)} passages`,
    measured: `${spread(own)}; ${count(few)} passages: ${spread(base)}`,
    verdict: atMost(p95(own) / p95(base), 4),
  };
  for (const [share, audience] of Object.entries(AUDIENCES)) {
    const { byMeaning, byKeyword } = await withApp(large, (app) => recalls(app, audience, questions));
    yield {
      work: `its recall@${TOP} against exact search, for an audience that sees ${share}`,
      measured: `by meaning ${byMeaning.toFixed(3)}, by keyword ${byKeyword.toFixed(3)}`,
      verdict: atLeast(Math.min(byMeaning, byKeyword), 0.95, ""),
    };
  }
};
