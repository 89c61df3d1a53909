import colors from "picocolors";
import { OPERATOR } from "../../src/access/audience.ts";
import { listDocuments, type StoredDocument } from "../../src/ingest/documents.ts";
import type { Queryable } from "../../src/store/database.ts";
import { plural } from "../../src/text/clean.ts";
import type { Terminal } from "./terminal.ts";

export async function printDocuments(db: Queryable, terminal: Terminal): Promise<void> {
  const documents = await listDocuments(db, OPERATOR);
  for (const document of documents) terminal.print(documentJson(document), () => showDocument(document));
  if (documents.length === 0) terminal.say("There are no documents yet. Add some with: kb ingest PATH");
}

export function documentJson({ name, collection, passages, tables }: StoredDocument): object {
  return { document: name, collection, passages, tables };
}

export function showDocument({ name, collection, passages, tables }: StoredDocument): string {
  const details = [collection, plural(passages, "passage"), tables.length > 0 && `SQL: ${tables.join(", ")}`];
  return `${name}  ${colors.dim(details.filter(Boolean).join("; "))}`;
}
