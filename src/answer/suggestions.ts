import type { Audience } from "../access/audience.ts";
import { overview } from "../ingest/overview.ts";
import { type Queryable, sql } from "../store/database.ts";
import { findTables } from "../tables/catalog.ts";
import { headerOf } from "../tables/describe/outline.ts";
import type { StoredColumn, StoredTable } from "../tables/table.ts";
import { APPROVED_COLUMNS, type ApprovedAnswer, approvedFor, IS_SERVED } from "./approved/approved-answer.ts";
import { isMeasure } from "./tables/plan/roles.ts";

const SUGGESTIONS = 4;
const APPROVED = 2;
const MOST_GROUPS = 12;

/** Questions for a newcomer to try, from what `audience` may see. None, where there is nothing to ask about. */
export async function suggestQuestions(db: Queryable, audience: Audience): Promise<string[]> {
  const { documents, main, tables } = await overview(db, audience);
  if (documents === 0) return [];
  const approved = await db.query<ApprovedAnswer>(sql`
    select ${APPROVED_COLUMNS} from footnote.approved_answers f
    where ${IS_SERVED} and ${approvedFor(audience)} order by f.id desc limit ${APPROVED}`);
  const newest = await findTables(
    db,
    { audience },
    tables.map(({ name }) => name),
  );
  const aboutTables = newest.flatMap(tableQuestion).slice(0, 1);
  // A document's first heading is often its title, which is too broad to ask about.
  const aboutTopics = main.flatMap(({ topics }) => topics[1] ?? topics[0] ?? []).map(topicQuestion);
  const specific = [...approved.map(({ question }) => question), ...aboutTables, ...aboutTopics];
  return [...[...new Set(specific)].slice(0, SUGGESTIONS - 1), "What do you know about?"];
}

/** The heading is all that search makes of it: "tell me about" would be looked for too. */
function topicQuestion(heading: string): string {
  const topic = heading.replace(/^[\d.]+ /, "");
  return topic.endsWith("?")
    ? topic
    : `What do we have on ${topic.replace(/^\p{Lu}(?=\P{Lu}*$)/u, (first) => first.toLowerCase())}?`;
}

function tableQuestion({ columns }: StoredTable): string[] {
  const nameOf = (column: StoredColumn): string => headerOf(column).replaceAll("_", " ");
  const [measure] = columns.filter(isMeasure).sort((a, b) => (b.distinct ?? 0) - (a.distinct ?? 0));
  const group = columns.find(({ type, distinct = 0 }) => type === "text" && distinct > 1 && distinct <= MOST_GROUPS);
  return measure && group ? [`What is the average ${nameOf(measure)} by ${nameOf(group)}?`] : [];
}
