import { gistOf, overlap } from "../../answer/approved/gist.ts";
import type { Embedder } from "../../models/embedders/embedder.ts";
import { similarity } from "../../models/embedders/similarity.ts";
import { ModelError } from "../../models/language/language-model.ts";
import type { SearchDeps } from "../../search/search.ts";
import { type Queryable, sql, takeTurn } from "../../store/database.ts";
import { IN_PRODUCTION, QUESTION, votedOn } from "../records.ts";

/** Of the default embedder, above which two questions are about one thing. See bench/rows/same-question.ts. */
const SAME_MEANING = 0.65;
const SAME_WORDS = 0.5;
const BATCH = 100;

/** A refusal, or a 👎 on an answer that no reviewer has found correct. Neither counts once it has been corrected. */
const IS_MISS = sql`(
  (a.status = 'refused' or ${votedOn("down")} and not exists (
    select from footnote.review_items where answer_id = a.id and verdict = 'correct'))
  and not exists (select from footnote.approved_answers where answer_id = a.id) and ${IN_PRODUCTION})`;

interface Miss {
  id: string;
  question: string;
  embedding: ArrayLike<number> | null;
}

/** A gap's first question. Comparing with that one only keeps a gap from drifting off, one neighbour at a time. */
interface Leader extends Pick<Miss, "embedding"> {
  gap: string;
  gist: Map<string, string>;
}

/** Puts each new miss into the gap that means the same, or into one of its own. */
export async function clusterGaps({ db, models }: SearchDeps, signal?: AbortSignal): Promise<void> {
  await db.query(sql`
    delete from footnote.gap_questions g using footnote.answers a
    where a.id = g.answer_id and g.closed_at is null and not (${IS_MISS} and g.question = ${QUESTION})`);
  while (!signal?.aborted) {
    const misses = await db.query<Omit<Miss, "embedding">>(sql`
      select a.id, ${QUESTION} as question from footnote.answers a
      where not exists (select from footnote.gap_questions where answer_id = a.id) and ${IS_MISS}
      order by a.asked_at limit ${BATCH}`);
    if (misses.length === 0) return;
    const vectors = await embed(misses, models.embedder);
    const embedded = misses.map((miss, i) => ({ ...miss, embedding: vectors[i] ?? null }));
    await db.transaction((tx) => place(tx, embedded, models.embedder?.id));
  }
}

async function embed(misses: { question: string }[], embedder: Embedder | undefined): Promise<Float32Array[]> {
  try {
    return (
      (await embedder?.embed(
        misses.map(({ question }) => question),
        "background",
      )) ?? []
    );
  } catch (error) {
    if (error instanceof ModelError) return [];
    throw error;
  }
}

async function place(tx: Queryable, misses: Miss[], model: string | undefined): Promise<void> {
  await takeTurn(tx, "footnote.gap_questions");
  const firsts = await tx.query<Omit<Miss, "id"> & { gap: string }>(sql`
    select distinct on (gap) gap, g.question, case when g.model = ${model} then embedding end as embedding
    from footnote.gap_questions g join footnote.answers a on a.id = g.answer_id
    where closed_at is null order by gap, a.asked_at`);
  const leaders = firsts.map(({ gap, question, embedding }): Leader => ({ gap, embedding, gist: gistOf(question) }));
  for (const { id, question, embedding } of misses) {
    const own = { gap: id, embedding, gist: gistOf(question) };
    const { gap } = nearest(own, leaders) ?? own;
    if (gap === id) leaders.push(own);
    await tx.query(sql`
      insert into footnote.gap_questions (answer_id, gap, question, model, embedding, tried_until)
      select id, ${gap}, ${question}, ${model}, ${embedding && Array.from(embedding)}::real[], asked_at
      from footnote.answers where id = ${id} on conflict do nothing`);
  }
}

function nearest({ embedding, gist }: Leader, leaders: Leader[]): Leader | undefined {
  // Each measure as a multiple of its threshold.
  const closeness = (leader: Leader): number =>
    embedding && leader.embedding
      ? similarity(embedding, leader.embedding) / SAME_MEANING
      : overlap(gist, leader.gist) / SAME_WORDS;
  return leaders
    .map((leader) => ({ leader, closeness: closeness(leader) }))
    .filter(({ closeness }) => closeness >= 1)
    .sort((a, b) => b.closeness - a.closeness)[0]?.leader;
}
