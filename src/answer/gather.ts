import { withNeighbours } from "../search/neighbours.ts";
import type { Hit } from "../search/passage.ts";
import type { StoredTable } from "../tables/table.ts";
import { ranking, routeOf, seen } from "./findings.ts";
import { lookUpWeb } from "./from-web.ts";
import { anyRelevant } from "./quote/support.ts";
import { passageSource, rowsSource, type Source, webSource } from "./sources.ts";
import { gatherTables } from "./tables/gather.ts";
import { queryTables } from "./tables/write-query.ts";
import type { Plan } from "./understand.ts";
import type { ModelWork } from "./work.ts";

export interface Evidence {
  /** Empty when nothing is relevant: that is layer 0, and no model is then asked to answer. */
  sources: Source[];
  /** What search found in documents, relevant or not. */
  near: Hit[];
  /**
   * For when the draft falls short: adds what the route left out, and what a search for the `missing` parts of the
   * question finds. It gives nothing if there is nothing to add.
   */
  widen?: (missing?: string[]) => Promise<Evidence | undefined>;
}

/** About 2,300 tokens, so that the prompt fits the 4,096 that Ollama gives a model by default. */
const PASSAGE_CHARACTERS = 9_000;
const EXTRA_HITS = 2;
const LEADING_HITS = 2;
const MOST_PARTS = 3;
const HITS_FOR_PARTS = 3;
const CALCULATES =
  /\b(?:total|sum|average|mean|median|highest|lowest|largest|smallest|most|fewest|top \d+|count|trend|rank\w*)\b/i;

/** Collects passages, rows, or both, and the web if it was asked for. */
export async function gather(plan: Plan, work: ModelWork): Promise<Evidence> {
  const [hits, pages] = await Promise.all([
    findHits(plan, work),
    lookUpWeb({ ...plan.question, text: plan.query }, work),
  ]);
  const { tables, prose, tabular } = await gatherTables(plan.question, hits, work);
  work.trace.note({ found: ranking(hits, tabular) });
  const passages = await relevantPassages(plan, prose, work);
  const evidenceOf = (own: Source[], widen?: Evidence["widen"]): Evidence => {
    const sources = [...own, ...pages.map(webSource)];
    work.trace.note({ route: routeOf(sources), passages: (sources.length > 0 ? hitsIn(own) : hits).map(seen) });
    work.trace.layer({ relevance: { found: hits.length, sources: sources.length } });
    return { sources, near: prose, widen };
  };

  const leading = hits.slice(0, LEADING_HITS).some((hit) => tabular.includes(hit));
  const route = plan.route ?? (leading || CALCULATES.test(plan.question.text) ? "both" : "passages");
  const queried = route !== "passages" || passages.length === 0;
  const rows = queried ? await findRows(plan, tables, work) : undefined;
  // With no rows, what search found inside the tables may still hold the answer.
  const inTables = queried && !rows && tabular.length > 0;
  const read = inTables ? await relevantPassages(plan, hits, work) : passages;
  const first = rows ? [rows, ...(route === "both" ? read : [])] : read;

  return evidenceOf(first, async (missing = []) => {
    const parts = await findParts(missing, plan, work);
    const fresh = parts.hits.filter(({ id }) => !hitsIn(read).some((hit) => hit.id === id));
    const kept = read.length === 0 ? [] : inTables ? hits : prose;
    const more =
      fresh.length > 0
        ? await passagesOf([...fresh, ...kept.filter((hit) => !fresh.some(({ id }) => id === hit.id))], work)
        : read;
    const untried = tables.length === 0 ? parts.tables : queried ? [] : tables;
    const table = rows ?? (await findRows(plan, untried, work));
    const wider = table ? [table, ...more] : more;
    return wider.some((source) => !first.includes(source)) ? evidenceOf(wider) : undefined;
  });
}

function hitsIn(sources: Source[]): Hit[] {
  return sources.flatMap((source) => (source.kind === "passage" ? source.hit : []));
}

/** Searches for each part alone, since the hits for one part of a question can crowd out those for another. */
async function findParts(
  parts: string[],
  { question }: Plan,
  work: ModelWork,
): Promise<{ hits: Hit[]; tables: StoredTable[] }> {
  const searched = parts.filter((part) => part.trim()).slice(0, MOST_PARTS);
  const found = await Promise.all(
    searched.map(async (text) => {
      const part = { ...question, text, history: [] };
      const { prose, tables } = await gatherTables(part, await work.find(part), work);
      const best = prose.slice(0, Math.ceil(HITS_FOR_PARTS / searched.length));
      return { hits: best.filter((hit) => anyRelevant(text, [hit])), tables };
    }),
  );
  const hits = new Map(found.flatMap(({ hits }) => hits.map((hit) => [hit.id, hit] as const)));
  return { hits: [...hits.values()], tables: found.find(({ tables }) => tables.length > 0)?.tables ?? [] };
}

/** The hits for the rewritten query, and the best of those for the asker's own words in case the rewriting lost something. */
async function findHits({ question, query, firstHits }: Plan, work: ModelWork): Promise<Hit[]> {
  const hits = await work.find({ ...question, text: query });
  return [...hits, ...firstHits.slice(0, EXTRA_HITS).filter(({ id }) => !hits.some((hit) => hit.id === id))];
}

async function relevantPassages({ question, query }: Plan, hits: Hit[], work: ModelWork): Promise<Source[]> {
  return anyRelevant(query, hits) || anyRelevant(question.text, hits) ? passagesOf(hits, work) : [];
}

async function passagesOf(hits: Hit[], work: ModelWork): Promise<Source[]> {
  const widened = await withNeighbours(hits, work);
  // A neighbour never takes the place of a hit.
  const fitting = new Set<number>();
  let characters = 0;
  for (const { id, text } of [...hits, ...widened]) {
    if (fitting.has(id) || characters + text.length > PASSAGE_CHARACTERS) continue;
    fitting.add(id);
    characters += text.length;
  }
  return widened.filter(({ id }) => fitting.has(id)).map(passageSource);
}

async function findRows({ question }: Plan, tables: StoredTable[], work: ModelWork): Promise<Source | undefined> {
  if (tables.length === 0) return undefined;
  const { trace, llm, tuning } = work;
  const result = await trace.step("sql", () => queryTables(question, tables, llm, work, tuning.prompts.texts.sql));
  trace.note({ sql: result });
  return result.kind === "rows" ? rowsSource(result.evidence) : undefined;
}
