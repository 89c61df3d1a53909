import { listDocuments, type StoredDocument } from "../../ingest/documents.ts";
import { plural } from "../../text/clean.ts";
import { privateAudience } from "../audiences.ts";
import { bold, type Inline, lines, notice, text } from "../cards/card.ts";
import { isPersonKey } from "../keys.ts";
import type { Command } from "./command.ts";

const MOST_LISTED = 50;

export const listCommand: Command = {
  name: "list",
  description: "List the documents that I can use here",
  options: [{ name: "name", description: "Only those whose name contains this" }],
  role: "guest",
  async run({ options: { name = "" } }, context) {
    const all = await listDocuments(context.app.db, privateAudience(context));
    const documents = all.filter((document) => document.name.toLowerCase().includes(name.toLowerCase()));
    if (all.length === 0) return notice("There are no documents here yet. Team members can add some with /kb ingest.");
    if (documents.length === 0) return notice("No document here has that in its name.");
    const more = documents.length - MOST_LISTED;
    return {
      body: [
        text(bold(plural(documents.length, "document"))),
        lines(...documents.slice(0, MOST_LISTED).map(documentLine)),
      ],
      footer: more > 0 ? `And ${more} more. Narrow the list with /kb list NAME.` : undefined,
    };
  },
};

function documentLine({ name, collection, passages, tables }: StoredDocument): Inline[] {
  const details = [
    collectionLabel(collection),
    plural(passages, "passage"),
    tables.length > 0 && plural(tables.length, "table"),
  ];
  return [`• ${name} (${details.filter(Boolean).join(", ")})`];
}

/** A place's own collection is named by an id, which means nothing to a person. */
export function collectionLabel(collection: string): string {
  if (!collection.includes(":")) return collection;
  return isPersonKey(collection) ? "personal" : "here";
}
