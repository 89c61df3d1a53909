import { basename } from "node:path";
import { KbError } from "../errors.ts";
import { listDocuments } from "../ingest/documents.ts";
import type { Queryable } from "../store/database.ts";
import { clean, oneLine, truncate } from "../text/clean.ts";
import { MAX_QUESTION_CHARACTERS, type Question } from "./question.ts";

const REMEMBERED_TURNS = 8;
const SUGGESTIONS = 3;
const LONGEST_NAME = 200;

/** The question in a form that every step can trust, or an error that says why it can't be taken. */
export async function admit(asked: Question, { db }: { db: Queryable }): Promise<Question> {
  const text = clean(asked.text).trim();
  if (!text) throw new KbError("usage", "The question is empty.");
  if (text.length > MAX_QUESTION_CHARACTERS) {
    throw new KbError("too-large", `A question can be ${MAX_QUESTION_CHARACTERS} characters at most. Shorten it.`);
  }
  const history = asked.history
    .slice(-REMEMBERED_TURNS)
    .map(({ role, content }) => ({ role, content: truncate(clean(content), MAX_QUESTION_CHARACTERS) }));
  const question = { ...asked, text, history, document: asked.document ? clean(asked.document) : undefined };
  await requireDocument(question, db);
  return question;
}

/** A document that may not be seen gets the same words as one that isn't there, so that its name gives nothing away. */
async function requireDocument({ document, audience }: Question, db: Queryable): Promise<void> {
  if (document === undefined || (await listDocuments(db, audience, document)).length > 0) return;
  const wanted = basename(document).toLowerCase();
  const alike = (await listDocuments(db, audience))
    .map(({ name }) => name)
    .filter((name) => name.toLowerCase().includes(wanted))
    .slice(0, SUGGESTIONS);
  const advice = alike.length > 0 ? `Did you mean ${alike.join(" or ")}?` : "List the documents to see their names.";
  throw new KbError(
    "not-found",
    `There is no document named ${truncate(oneLine(document), LONGEST_NAME)} here. ${advice}`,
  );
}
