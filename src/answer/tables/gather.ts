import type { Hit } from "../../search/passage.ts";
import { type Queryable, sql } from "../../store/database.ts";
import { findTables } from "../../tables/catalog.ts";
import { type RankedTable, rankTables } from "../../tables/rank.ts";
import type { StoredTable } from "../../tables/table.ts";

import { earlierQuestions, type Question } from "../question.ts";
import { chainOf } from "./plan/planner.ts";
import { searchTerms } from "./plan/search-terms.ts";

export interface Gathered {
  /** The few that matter for the question, best first. With none, it is no question for SQL. */
  tables: StoredTable[];
  prose: Hit[];
  /** Hits that are a table's rows or description. They are some rows of many, so they are never quoted as an answer. */
  tabular: Hit[];
}

const MOST_TABLES = 4;
/** A table matters if it has this share of the question's words, or if search put one of its passages this high. */
const ENOUGH_COVERAGE = 0.5;
const LEADING_HITS = 2;
/** A table with less of the question may still be needed, to be joined to one that matters. */
const COMPANION_COVERAGE = 0.2;

/** Chooses the tables for a question, and sorts its hits into prose and tables. It needs no model. */
export async function gatherTables(question: Question, hits: Hit[], { db }: { db: Queryable }): Promise<Gathered> {
  const terms = searchTerms(chainOf([...earlierQuestions(question.history), question.text]).join("\n"));
  const ranked = await rankTables(db, question, terms);
  if (ranked.length === 0) return { tables: [], prose: hits, tabular: [] };

  const tableOfHit = await tablesOfHits(db, hits);
  const found = new Set(hits.slice(0, LEADING_HITS).map(({ id }) => tableOfHit.get(id)));
  const matters = ({ id, coverage }: RankedTable): boolean =>
    Boolean(question.document) || coverage >= ENOUGH_COVERAGE || found.has(id);
  const main = ranked.filter(matters);
  const companions = ranked.filter(
    (table) => main.length > 0 && !matters(table) && table.coverage >= COMPANION_COVERAGE,
  );
  const names = [...main, ...companions].slice(0, MOST_TABLES).map(({ name }) => name);
  return {
    tables: await findTables(db, question, names),
    prose: hits.filter(({ id }) => !tableOfHit.has(id)),
    tabular: hits.filter(({ id }) => tableOfHit.has(id)),
  };
}

async function tablesOfHits(db: Queryable, hits: Hit[]): Promise<Map<number, number>> {
  const rows = await db.query<{ hit: number; table: number }>(sql`
    select p.id as hit, t.id as table from footnote.passages p
    join footnote.tables t on t.document_id = p.document_id and t.passages @> p.ordinal
    where p.id = any(${hits.map(({ id }) => id)})`);
  return new Map(rows.map(({ hit, table }) => [hit, table]));
}
