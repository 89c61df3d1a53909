// What an answer's record holds besides the reply. Judging, review and evaluation read it.
import type { Hit } from "../search/passage.ts";
import type { Ruling } from "../verify/policy.ts";
import type { JudgedClaim } from "../verify/verify.ts";
import type { WebSearch } from "../web/search-web.ts";
import type { Question } from "./question.ts";
import type { Source } from "./sources.ts";
import type { TableQuery } from "./tables/write-query.ts";

export type Route = "approved" | "overview" | "passages" | "sql" | "both" | "web" | "none";

export interface Findings {
  /** What it takes to ask the same question again. */
  asked?: Pick<Question, "history" | "document" | "web">;
  route?: Route;
  /** The approved answer that was served. */
  approvedId?: number;
  /** The question is there only if it differs from how it was put. */
  understood?: { question: string | undefined; query: string } | undefined;
  /** Those that the answer was drawn from, or else those that search found. They are copies, since documents change. */
  passages?: SeenPassage[];
  /** What search gave, best first, before any of it was chosen. */
  found?: Found[];
  sql?: TableQuery;
  web?: WebSearch;
  modelFailure?: string | undefined;
  /** Why the asker was answered as in production, and not by their variant of an experiment. */
  variantFailure?: string;
}

/** The result of each layer of verification that was reached. */
export interface Layers {
  /** 0 */
  relevance?: { found: number; sources: number };
  /** 1: the sources in the order by which claims number them, and what the draft said of them. */
  confinement?: { sources: Pick<Source, "kind" | "title">[]; missing: string[]; disagreeing: number[] };
  /** 2: in characters, and how many claims were cut. */
  length?: { allowed: number; drafted: number; cut: number };
  /** 3 and 4: the claims of each round, with the `findings` of the free checks and the `verdict` of the audit. */
  rounds?: JudgedClaim[][];
  /** 5 */
  policy?: Ruling & { mode: "strict" | "lenient" };
}

type SeenPassage = Pick<Hit, "documentId" | "document" | "page" | "headings" | "text" | "score">;

export function seen({ documentId, document, page, headings, text, score }: Hit): SeenPassage {
  return { documentId, document, page, headings, text, score };
}

export type Found = Pick<Hit, "documentId" | "document" | "relevance" | "coverage"> & { inTable: boolean };

export function ranking(hits: Hit[], tabular: Hit[]): Found[] {
  return hits.map((hit) => {
    const { documentId, document, relevance, coverage } = hit;
    return { documentId, document, relevance, coverage, inTable: tabular.includes(hit) };
  });
}

export function routeOf(sources: Source[]): Route {
  const has = (kind: Source["kind"]): boolean => sources.some((source) => source.kind === kind);
  if (has("rows")) return has("passage") ? "both" : "sql";
  if (has("passage")) return "passages";
  return has("web") ? "web" : "none";
}
