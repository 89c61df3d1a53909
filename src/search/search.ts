import { type Database, sql } from "../store/database.ts";
import { type Candidate, findCandidates } from "./candidates.ts";
import { coverage, termSet } from "./coverage.ts";
import { withoutCrowding } from "./crowding.ts";
import { withoutDuplicates } from "./duplicates.ts";
import { namedSectionsFirst } from "./headings.ts";
import { ANALYSER } from "./indexing.ts";
import { type Asked, interpret } from "./interpret.ts";
import { narrow, otherYearsLast } from "./narrow.ts";
import { type Hit, PASSAGE_JSON, type Passage, searchableText } from "./passage.ts";
import { RERANKED, rerank } from "./rerank.ts";
import type { SearchDeps } from "./with-model.ts";

export type { SearchDeps };

export interface Query extends Asked {
  limit: number;
}

/** How many passages each way of searching puts forward. */
export const DEPTH = 50;

/** The passages that best match a query, best first. */
export async function search(query: Query, deps: SearchDeps): Promise<Hit[]> {
  const question = await interpret(query, deps);
  if (question.corpus.size === 0) return [];
  if (question.corpus.analyser < ANALYSER) {
    deps.notices.once("index", "The keyword index is from an earlier release. kb serve or kb ingest will rebuild it.");
  }
  const narrowing = await narrow(question, deps);
  const depth = Math.max(DEPTH, query.limit);
  const find = (except?: number[]): Promise<Candidate[]> =>
    findCandidates(question, narrowing, { ...query, except }, depth, deps);
  const candidates = await withoutCrowding(deps.db, await find(), find);
  const found = namedSectionsFirst(await load(deps.db, candidates.slice(0, depth)), question);
  const distinct = withoutDuplicates(found, Math.max(query.limit, RERANKED));
  const ranked = otherYearsLast(await rerank(distinct, question, deps), question);
  return ranked.slice(0, query.limit).map((hit) => ({
    ...hit,
    coverage: coverage(question.keywords, termSet(searchableText(hit.document, hit), hit.language)),
  }));
}

async function load(db: Database, candidates: Candidate[]): Promise<Hit[]> {
  const rows = await db.query<{ passage: Passage }>(sql`
    select ${PASSAGE_JSON} as passage from footnote.passages p join footnote.documents d on d.id = p.document_id
    where p.id = any(${candidates.map(({ id }) => id)})`);
  const passages = new Map(rows.map(({ passage }) => [passage.id, passage]));
  return candidates.flatMap((candidate) => {
    // Its document may have been removed since it was found.
    const passage = passages.get(candidate.id);
    return passage ? { ...passage, ...candidate } : [];
  });
}
