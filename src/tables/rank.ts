import { documentsIn, type Scope } from "../search/scope.ts";
import { type Queryable, sql } from "../store/database.ts";
import { tableNames } from "./catalog.ts";
import { CODEBOOK_ENTRIES } from "./describe/codebook-join.ts";

export interface RankedTable {
  id: number;
  name: string;
  score: number;
  /** The share of the terms that the table has, in its names or its values. */
  coverage: number;
}

/** A word that names a column says more about a table than one that stands in a cell. */
const VALUE_WEIGHT = 0.7;

/** Every table in `scope`, the best match for `terms` first. A term counts for more the fewer tables have it. */
export function rankTables(db: Queryable, scope: Scope, terms: string[]): Promise<RankedTable[]> {
  return db.query<RankedTable>(sql`
    with candidates as materialized (
      select t.id, named.name, d.modified_at, t.value_terms,
        t.name_terms || array(select unnest(e.terms) from ${CODEBOOK_ENTRIES}) as name_terms
      from (${tableNames(scope.audience)}) as named
      join footnote.tables t using (id) join footnote.documents d on d.id = t.document_id
      where d.id in (${documentsIn(scope)})),
    matches as (
      select id, case when term = any(name_terms) then 1 else ${VALUE_WEIGHT}::float8 end
        * ln(1 + (select count(*) from candidates)::float8 / count(*) over (partition by term)) as weight
      from candidates, unnest(${terms}::text[]) as term
      where term = any(name_terms) or term = any(value_terms))
    select id, name, coalesce(sum(weight), 0) as score, count(weight) / ${Math.max(1, terms.length)}::float8 as coverage
    from candidates left join matches using (id)
    group by id, name, modified_at order by score desc, modified_at desc, id`);
}
