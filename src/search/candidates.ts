import type { Database } from "../store/database.ts";
import { describeCorpus } from "./corpus.ts";
import { type Fluency, fluency } from "./fluency.ts";
import { fuse, type Ranking } from "./fuse.ts";
import type { Interpretation } from "./interpret.ts";
import { countPassages, type QueryTerm, rarity, searchKeywords } from "./keywords.ts";
import type { Narrowing } from "./narrow.ts";
import type { Scope, Scored } from "./scope.ts";
import { searchVectors } from "./vectors.ts";
import { type SearchDeps, withModel } from "./with-model.ts";

export interface Candidate extends Scored {
  similarity: number | undefined;
}

// Beside keyword search's 1. docs/quality.md says how the weights of this folder were chosen.
const MEANING_WEIGHT: Record<Fluency, number> = { fluent: 1, partial: 0.5, none: 0.15 };
// Beside the documents that a question names, the others are still searched: the name may have been misread.
const UNNAMED_WEIGHT = 0.2;

/** The best `depth` by keyword and by meaning, as one ranking. */
export async function findCandidates(
  question: Interpretation,
  narrowing: Narrowing | undefined,
  scope: Scope,
  depth: number,
  deps: SearchDeps,
): Promise<Candidate[]> {
  const both = (asked: Interpretation): Promise<[Ranking, Ranking]> =>
    Promise.all([byKeyword(asked, depth, deps.db), byMeaning(asked, depth, deps)]);

  const { documents } = scope.except ? await describeCorpus(deps.db, scope) : question.corpus;
  const wide = await both({ ...question, corpus: { ...question.corpus, documents } });
  const rankings = narrowing
    ? [
        ...(await both(await remainder(question, narrowing, scope, deps.db))),
        ...wide.map(({ scored, weight }) => ({ scored, weight: weight * UNNAMED_WEIGHT })),
      ]
    : wide;

  const [, { scored, weight }] = wide;
  const similarities = new Map(weight === MEANING_WEIGHT.fluent ? scored.map(({ id, score }) => [id, score]) : []);
  return fuse(rankings).map((each) => ({ ...each, similarity: similarities.get(each.id) }));
}

/** What is left of the question once its documents are found, weighed by their words alone. */
async function remainder(
  question: Interpretation,
  { among, spent, rest }: Narrowing,
  scope: Scope,
  db: Database,
): Promise<Interpretation> {
  const weights = new Map([...question.weights].filter(([term]) => !spent.has(term)));
  const corpus = await describeCorpus(db, { ...scope, among });
  const counts = await countPassages(db, [...weights.keys()], corpus.documents);
  return { ...question, standalone: rest, weights, corpus, counts };
}

export function queryTerms({ weights, counts, corpus }: Interpretation): QueryTerm[] {
  return [...counts].map(([term, count]) => ({
    term,
    count,
    weight: (weights.get(term) ?? 0) * rarity(count, corpus),
  }));
}

async function byKeyword(question: Interpretation, limit: number, db: Database): Promise<Ranking> {
  return { scored: await searchKeywords(db, queryTerms(question), question.corpus, limit), weight: 1 };
}

async function byMeaning(question: Interpretation, limit: number, deps: SearchDeps): Promise<Ranking> {
  const { documents } = question.corpus;
  const ranking = await withModel("embedder", deps, async (embedder) => {
    const [vector] = await embedder.embed([question.standalone], "question");
    const scored = vector ? await searchVectors(deps.db, { model: embedder.id, vector, documents, limit }) : [];
    return { scored, weight: MEANING_WEIGHT[fluency(embedder, question)] };
  });
  return ranking ?? { scored: [], weight: 0 };
}
