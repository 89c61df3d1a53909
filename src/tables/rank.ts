import { documentsIn, type Scope } from "../search/scope.ts";
import { type Queryable, sql } from "../store/database.ts";
import { tableNames } from "./catalog.ts";
import { COLUMN_DESCRIPTIONS } from "./column-descriptions.ts";
import { CODEBOOK_ENTRIES } from "./describe/codebook-join.ts";

export interface SearchTerm {
  /** A table has the term if it has any of these. */
  forms: string[];
  /** Whether it counts towards coverage, and not only towards the order. */
  needed: boolean;
}

export interface RankedTable {
  id: number;
  name: string;
  /** The share of the needed terms that the table has, in its names or its values. 1 if none are needed. */
  coverage: number;
}

/** A word that names a column says more about a table than one that stands in a cell. */
const VALUE_WEIGHT = 0.7;

/** Every table in `scope`, the best match for `terms` first. A term counts for more the fewer tables have it. */
export async function rankTables(db: Queryable, scope: Scope, terms: SearchTerm[]): Promise<RankedTable[]> {
  // Planning the query below costs every question several milliseconds.
  if ((await db.query(sql`select from footnote.tables limit 1`)).length === 0) return [];
  const needed = terms.filter((term) => term.needed).length;
  return db.query<RankedTable>(sql`
    with candidates as materialized (
      select t.id, named.name, d.modified_at, t.value_terms,
        t.name_terms || array(select unnest(e.terms) from ${CODEBOOK_ENTRIES})
          || array(select unnest(w.terms) from ${COLUMN_DESCRIPTIONS}) as name_terms
      from (${tableNames(scope.audience)}) as named
      join footnote.tables t using (id) join footnote.documents d on d.id = t.document_id
      where d.id in (${documentsIn(scope)})),
    matches as (
      select id, needed, case when forms && name_terms then 1 else ${VALUE_WEIGHT}::float8 end
        * ln(1 + (select count(*) from candidates)::float8 / count(*) over (partition by forms)) as weight
      from candidates, json_to_recordset(${JSON.stringify(terms)}) as term (forms text[], needed boolean)
      where forms && name_terms or forms && value_terms)
    select id, name, coalesce(count(*) filter (where needed) / nullif(${needed}::float8, 0), 1) as coverage
    from candidates left join matches using (id)
    group by id, name, modified_at order by sum(weight) desc nulls last, modified_at desc, id`);
}
