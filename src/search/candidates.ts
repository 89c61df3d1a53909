import type { Database } from "../store/database.ts";
import { type Fluency, fluency } from "./fluency.ts";
import { fuse, type Ranking } from "./fuse.ts";
import type { Interpretation } from "./interpret.ts";
import { countPassages, describeCorpus, rarity, searchKeywords } from "./keywords.ts";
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
  const both = (asked: Interpretation, where: Scope): Promise<[Ranking, Ranking]> =>
    Promise.all([byKeyword(asked, where, depth, deps.db), byMeaning(asked, where, depth, deps)]);

  const wide = await both(question, scope);
  const named = { ...scope, among: narrowing?.among };
  const rankings = narrowing
    ? [
        ...(await both(await remainder(question, narrowing, named, deps.db), named)),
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
  { spent, rest }: Narrowing,
  named: Scope,
  db: Database,
): Promise<Interpretation> {
  const weights = new Map([...question.weights].filter(([term]) => !spent.has(term)));
  const [corpus, counts] = await Promise.all([
    describeCorpus(db, named),
    countPassages(db, [...weights.keys()], named),
  ]);
  return { ...question, standalone: rest, weights, corpus, counts };
}

async function byKeyword(
  { weights, counts, corpus }: Interpretation,
  scope: Scope,
  depth: number,
  db: Database,
): Promise<Ranking> {
  const byRarity = [...counts].map(
    ([term, count]) => [term, (weights.get(term) ?? 0) * rarity(count, corpus)] as const,
  );
  return { scored: await searchKeywords(db, new Map(byRarity), corpus, scope, depth), weight: 1 };
}

async function byMeaning(question: Interpretation, scope: Scope, depth: number, deps: SearchDeps): Promise<Ranking> {
  const ranking = await withModel("embedder", deps, async (embedder) => {
    const [vector] = await embedder.embed([question.standalone], "question");
    const scored = vector ? await searchVectors(deps.db, embedder.id, vector, scope, depth) : [];
    return { scored, weight: MEANING_WEIGHT[fluency(embedder, question)] };
  });
  return ranking ?? { scored: [], weight: 0 };
}
