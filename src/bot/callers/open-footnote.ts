import type { Audience } from "../../access/audience.ts";
import type { Caller } from "../../access/caller.ts";
import { citationsIn } from "../../answer/citations.ts";
import type { Outcome, PassageCitation, SqlCitation } from "../../answer/outcome.ts";
import { visibleCitations } from "../../answer/visible-citations.ts";
import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import { type DocumentEntry, openDocument } from "../../ingest/browse.ts";
import { queryOne, sql } from "../../store/database.ts";
import type { Platform } from "../platform.ts";
import { openAnswer } from "./open-answer.ts";

export interface Footnote {
  citation: PassageCitation | SqlCitation;
  document: DocumentEntry;
  /** Whether the document has had a new version since the answer was given. */
  isOutdated: boolean;
  /** With which to read the document. */
  audience: Audience;
}

/** What an answer's footnote rests on, for someone who may read both the answer and its source. */
export async function openFootnote(
  app: App,
  platforms: Platform[],
  caller: Caller,
  { answerId, n }: { answerId: string; n: number },
): Promise<Footnote> {
  const audience = await openAnswer(app, platforms, caller, answerId);
  const { outcome, askedAt } = await queryOne<{ outcome: Outcome; askedAt: Date }>(
    app.db,
    sql`select outcome, asked_at as "askedAt" from footnote.answers where id = ${answerId}`,
  );
  const citation = citationsIn(outcome).find((cited) => cited.n === n);
  if (!citation || citation.kind === "web")
    throw new KbError("not-found", `That answer has no footnote ${n} among the team's documents.`);
  if ((await visibleCitations(app.db, audience, [citation])).length === 0)
    throw new KbError("not-found", "This footnote's document has been removed, or is not open to you.");
  const document = await openDocument(app.db, audience, citation.documentId);
  return { citation, document, isOutdated: document.storedAt > askedAt, audience };
}
