import { ModelError } from "../models/language/language-model.ts";
import type { Models } from "../models/models.ts";
import type { Notices } from "../runtime/notices.ts";
import { type Database, sql } from "../store/database.ts";
import { terms } from "../text/terms.ts";
import { fuse } from "./fuse.ts";
import { searchKeywords } from "./keywords.ts";
import { type Hit, PASSAGE_JSON, type Passage } from "./passage.ts";
import type { Scope, Scored } from "./scope.ts";
import { searchVectors } from "./vectors.ts";

export interface Query extends Scope {
  text: string;
  /** The questions that came before it in the conversation, oldest first. */
  earlier?: string[];
  limit: number;
}

export interface SearchDeps {
  db: Database;
  models: Omit<Models, "llm" | "close">;
  notices: Notices;
}

const CANDIDATES = 50;
const EARLIER_WEIGHT = 0.4;

/** The passages that best match a query, best first. */
export async function search(query: Query, deps: SearchDeps): Promise<Hit[]> {
  const candidates = Math.max(CANDIDATES, query.limit);
  const weights = new Map([
    ...terms(query.earlier?.at(-1) ?? "").map((term) => [term, EARLIER_WEIGHT] as const),
    ...terms(query.text).map((term) => [term, 1] as const),
  ]);
  const rankings = await Promise.all([
    searchKeywords(deps.db, weights, query, candidates),
    searchByMeaning(query, candidates, deps),
  ]);
  return load(deps.db, fuse(rankings).slice(0, query.limit));
}

async function searchByMeaning(query: Query, limit: number, { db, models, notices }: SearchDeps): Promise<Scored[]> {
  if (!models.embedder) return [];
  try {
    const [vector] = await models.embedder.embed([query.text], "question");
    return vector ? await searchVectors(db, models.embedder.id, vector, query, limit) : [];
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    notices.once("embedder", `${error.message} Search is by keyword until it can be had.`);
    return [];
  }
}

async function load(db: Database, ranking: Scored[]): Promise<Hit[]> {
  const rows = await db.query<{ passage: Passage; score: number }>(sql`
    select ${PASSAGE_JSON} as passage, score
    from unnest(${ranking.map(({ id }) => id)}::int[], ${ranking.map(({ score }) => score)}::float8[]) as hit (id, score)
    join footnote.passages p using (id) join footnote.documents d on d.id = p.document_id
    order by score desc, p.id`);
  return rows.map(({ passage, score }) => ({ ...passage, score }));
}
