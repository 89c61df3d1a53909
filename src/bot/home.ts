import { listDocuments } from "../ingest/documents.ts";
import { plural } from "../text/clean.ts";
import { personalAudience } from "./audiences.ts";
import { bold, type Card, lines, text } from "./cards/card.ts";
import { helpCard } from "./commands/commands.ts";
import type { Context } from "./context.ts";

const NEWEST = 10;

/** The bot's own page: what it knows that this person may see, and how to ask. */
export async function homeCard(context: Context): Promise<Card> {
  const documents = await listDocuments(context.app.db, personalAudience(context));
  const newest = documents.toSorted((a, b) => b.storedAt.getTime() - a.storedAt.getTime()).slice(0, NEWEST);
  const knowledge =
    documents.length === 0
      ? text("Nothing yet. Team members can add files with /kb ingest.")
      : lines([`${plural(documents.length, "document")}. The newest:`], ...newest.map(({ name }) => [`• ${name}`]));
  return { body: [text(bold("What I know")), knowledge, text(bold("How to ask")), ...helpCard(context).body] };
}
