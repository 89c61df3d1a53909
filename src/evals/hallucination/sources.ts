import type { Audience } from "../../access/audience.ts";
import { approvedFor, IS_SERVED } from "../../answer/approved/approved-answer.ts";
import { gistOf } from "../../answer/approved/gist.ts";
import { passageSource } from "../../answer/sources.ts";
import type { App } from "../../app.ts";
import { search } from "../../search/search.ts";
import { type Queryable, sql } from "../../store/database.ts";
import type { Source } from "../../verify/grounds.ts";
import { factCheck } from "../../web/fact-check.ts";
import { searchWeb } from "../../web/search-web.ts";
import type { WebConfig, WebService } from "../../web/service.ts";
import { wikipedia } from "../../web/wikipedia.ts";
import type { SourceKind } from "./report.ts";

export type HallucinationDeps = Pick<App, "db" | "config" | "models" | "notices">;

export interface Evidence extends Source {
  name?: string;
  url?: string | undefined;
  /** A fact checker's verdict on `text`. */
  rating?: string | undefined;
}

export interface EvidenceSource {
  kind: SourceKind;
  find(claim: string): Promise<Evidence[]>;
}

export interface Inquiry {
  question: string;
  reference: string | null;
  audience: Audience;
  /** Takes what kept a source from being read. */
  notes: Set<string>;
}

const RESULTS_A_CLAIM = 3;
/** Keeps one long output from using up a service's allowance. */
const MOST_WEB_CLAIMS = 20;

/** Where to look, most trusted first. */
export function sourcesFor(inquiry: Inquiry, deps: HallucinationDeps): EvidenceSource[] {
  const { reference, notes } = inquiry;
  const { config } = deps;
  const given = reference ? [{ text: reference }] : [];
  const sources: (EvidenceSource | false)[] = [
    { kind: "reference", find: async () => given },
    { kind: "approved", find: (claim) => approvedAnswers(claim, inquiry, deps.db) },
    { kind: "knowledge", find: (claim) => passages(claim, inquiry, deps) },
    config.hallucination.factCheck && { kind: "factCheck", find: webSearch(factCheck, config, notes) },
    config.hallucination.wikipedia && { kind: "wikipedia", find: webSearch(wikipedia, config, notes) },
  ];
  return sources.filter((source) => source !== false);
}

function approvedAnswers(claim: string, { question, audience }: Inquiry, db: Queryable): Promise<Evidence[]> {
  const terms = [claim, question].flatMap((text) => [...gistOf(text).keys()]);
  return db.query<Evidence>(sql`
    select f.question as name, f.question as title, f.answer as text
    from footnote.approved_answers f,
      lateral (select count(*) as shared from unnest(f.terms) as term where term = any(${terms})) as both_have
    where f.terms && ${terms}::text[] and ${IS_SERVED} and ${approvedFor(audience)}
      -- One word in common would let an answer on another subject overrule the documents.
      and shared * 2 > cardinality(f.terms)
    order by shared desc, f.id desc limit ${RESULTS_A_CLAIM}`);
}

async function passages(claim: string, { question, audience }: Inquiry, deps: HallucinationDeps): Promise<Evidence[]> {
  const hits = await search(
    { text: claim, earlier: question ? [question] : [], audience, limit: RESULTS_A_CLAIM },
    deps,
  );
  return hits.map((hit) => ({ name: hit.document, url: hit.url, title: passageSource(hit).title, text: hit.text }));
}

function webSearch(service: WebService, config: WebConfig, notes: Set<string>): EvidenceSource["find"] {
  let asked = 0;
  let failed = false;
  return async (claim) => {
    if (failed) return [];
    if (++asked > MOST_WEB_CLAIMS) {
      notes.add(`Only the first ${MOST_WEB_CLAIMS} open claims were looked up in ${service.name}.`);
      return [];
    }
    const { results, failures } = await searchWeb(claim, config, [service]);
    for (const { reason } of failures) notes.add(`${service.name} could not be searched (${reason}).`);
    failed = failures.length > 0;
    return results.map(({ title, url, text, rating }) => ({
      name: title,
      url,
      text,
      rating,
      ...(!rating && { title }),
    }));
  };
}
