// A trace holds copies of whatever the asker could see. This is the part of it that someone else may see now.
import { type Audience, visibleCollections, visibleDocuments } from "../../access/audience.ts";
import { citationsIn, documentsOf } from "../../answer/citations.ts";
import type { Findings, Layers } from "../../answer/findings.ts";
import type { Outcome } from "../../answer/outcome.ts";
import type { Trace } from "../../answer/trace.ts";
import { visibleAmong, visibleCitations } from "../../answer/visible-citations.ts";
import { type Queryable, queryOne, sql } from "../../store/database.ts";
import { questionBefore } from "../records.ts";

export interface Stored {
  audience: Audience;
  outcome: Outcome;
  trace: Pick<Trace, "timings" | "calls" | "findings" | "layers">;
}

export interface Disclosed extends Pick<Trace, "timings" | "calls"> {
  outcome: Outcome;
  /** The question as a model rewrote it to stand alone, and what was searched for. */
  understood: Findings["understood"];
  /** The question before it, when it was a follow-up that was not rewritten. */
  earlier: string | undefined;
  passages: NonNullable<Findings["passages"]>;
  sql: Findings["sql"];
  web: Findings["web"];
  modelFailure: string | undefined;
  layers: Layers;
  /** Whether it drew on a document that is gone or closed to the viewer. What may repeat its words is then left out. */
  withheld: boolean;
}

export async function disclose(db: Queryable, viewer: Audience, stored: Stored): Promise<Disclosed> {
  const { timings, calls, findings, layers } = stored.trace;
  const { passages = [], sql: query, understood, web, modelFailure } = findings;
  const queried = query?.kind === "rows" ? documentsOf({ ...query.evidence, kind: "sql", n: 0 }) : [];
  const drawnOn = [
    ...passages.map(({ documentId }) => documentId),
    ...queried,
    ...citationsIn(stored.outcome).flatMap(documentsOf),
  ];
  const visible = await visibleAmong(db, viewer, drawnOn);
  // A query that gave no rows doesn't record its tables, which may be any that the asker could see.
  const untraced = query && query.attempts.length > 0 && (query.kind !== "rows" || query.attempts.length > 1);
  const sqlOpen =
    queried.every((id) => visible.has(id)) && (!untraced || (await seesAllOf(db, viewer, stored.audience)));
  const withheld = !sqlOpen || drawnOn.some((id) => !visible.has(id));
  return {
    outcome: await outcomeFor(db, viewer, stored.outcome, withheld),
    understood,
    earlier: questionBefore(findings),
    timings,
    calls,
    passages: passages.filter(({ documentId }) => visible.has(documentId)),
    sql: sqlOpen ? query : undefined,
    web,
    modelFailure,
    layers: withheld ? countsIn(layers) : layers,
    withheld,
  };
}

function countsIn({ relevance, length }: Layers): Layers {
  return { relevance, length };
}

async function outcomeFor(db: Queryable, viewer: Audience, outcome: Outcome, withheld: boolean): Promise<Outcome> {
  if (outcome.kind === "clarify") return outcome;
  const notes = withheld ? [] : outcome.notes;
  const citations = await visibleCitations(db, viewer, citationsIn(outcome));
  if (outcome.kind === "answered") {
    const chart = citations.length === outcome.citations.length ? outcome.chart : undefined;
    return { ...outcome, notes, citations, chart };
  }
  const known = await db.query<{ name: string }>(sql`
    select name from footnote.documents where name = any(${outcome.nearest}) and id in (${visibleDocuments(viewer)})`);
  const nearest = outcome.nearest.filter((near) => known.some(({ name }) => name === near));
  return { ...outcome, notes, nearest, closest: citations.length > 0 ? outcome.closest : undefined };
}

async function seesAllOf(db: Queryable, viewer: Audience, asker: Audience): Promise<boolean> {
  const { all } = await queryOne<{ all: boolean }>(
    db,
    sql`select array(${visibleCollections(asker)}) <@ array(${visibleCollections(viewer)}) as "all"`,
  );
  return all;
}
