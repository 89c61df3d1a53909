import { type Audience, OPERATOR } from "../../access/audience.ts";
import { KbError } from "../../errors.ts";
import { type Queryable, queryOne, type Sql, sql } from "../../store/database.ts";
import { idAfter, type Page, type PageRequest, pageOf } from "../../store/page.ts";
import { clean } from "../../text/clean.ts";
import { type ClaimResult, type HallucinationReport, SOURCE_LABELS, type StoredReport } from "./report.ts";

/** A report is for the person who asked for it, and for the operator. */
export interface Reader {
  id: string | null;
  audience: Audience;
}

export const AS_OPERATOR: Reader = { id: null, audience: OPERATOR };

interface Row {
  id: number;
  checkedAt: Date;
  report: HallucinationReport;
}

const ROWS = sql`select id, checked_at as "checkedAt", report from footnote.hallucination_reports`;

const readableBy = ({ id, audience }: Reader): Sql =>
  audience.clearance === "operator" ? sql`true` : sql`person = ${id}`;
const fromRow = ({ id, checkedAt, report }: Row): StoredReport => ({ reportId: id, checkedAt, ...report });

/** Gives the whole report, though less of it is kept. `person` is null for the command line. */
export async function saveReport(
  db: Queryable,
  report: HallucinationReport,
  person: string | null,
  checkedAt = new Date(),
): Promise<StoredReport> {
  const { model, promptVersion, risk, flagged, parts } = report;
  const kept = { ...report, claims: report.claims.map(withoutTeamWords) };
  const json = JSON.stringify(kept, (_key, value) => (typeof value === "string" ? clean(value) : value));
  const { id } = await queryOne<{ id: number }>(
    db,
    sql`insert into footnote.hallucination_reports
          (checked_at, person, model, prompt_version, risk, flagged, unverified, distance, rules, report)
        values (${checkedAt}, ${person}, ${model}, ${promptVersion}, ${risk}, ${flagged},
          ${parts.unverified.value}, ${parts.distance.value}, ${parts.rules.value}, ${json})
        returning id`,
  );
  return fromRow({ id, checkedAt, report });
}

/** A document may be removed or restricted later, so neither its name nor its words are kept. */
function withoutTeamWords(claim: ClaimResult): ClaimResult {
  const kind = claim.source?.kind;
  if (kind !== "approved" && kind !== "knowledge") return claim;
  const reason = `Checked against ${SOURCE_LABELS[kind]}, whose words are not kept.`;
  return {
    ...claim,
    reason,
    source: { kind, name: null, url: null, quote: null },
    hits: claim.hits.map((hit) => (hit.rule === "overconfidence" ? hit : { ...hit, reason })),
  };
}

export async function findReport(db: Queryable, reader: Reader, reportId: string | number): Promise<StoredReport> {
  const id = /^\d{1,9}$/.test(String(reportId)) ? Number(reportId) : null;
  const [row] = await db.query<Row>(sql`${ROWS} where id = ${id} and ${readableBy(reader)}`);
  if (!row) throw new KbError("not-found", "There is no such hallucination report. List them to see their numbers.");
  return fromRow(row);
}

/** Newest first. */
export async function listReports(
  db: Queryable,
  reader: Reader,
  request: PageRequest & { flagged?: boolean | undefined },
): Promise<Page<StoredReport>> {
  const after = idAfter(request);
  const rows = await db.query<Row>(sql`
    ${ROWS} where ${readableBy(reader)}
      and ${after === undefined ? sql`true` : sql`id < ${after}`} and ${request.flagged ? sql`flagged` : sql`true`}
    order by id desc limit ${request.limit + 1}`);
  const { items, next } = pageOf(rows, request);
  return { items: items.map(fromRow), next };
}
