// Adding and removing documents for a caller, by the same rules as in a chat.
import type { Caller } from "../../access/caller.ts";
import { TEAM_COLLECTION } from "../../access/collections.ts";
import { requireRole } from "../../access/roles.ts";
import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import { findDocument, listDocuments, removeDocument, type StoredDocument } from "../../ingest/documents.ts";
import { requestEmbedding } from "../../ingest/embedding-job.ts";
import { documentName, type IncomingFile, type IngestResult, ingest, type Placement } from "../../ingest/ingest.ts";
import type { Queryable } from "../../store/database.ts";
import { namedCollection } from "../audiences.ts";
import { withinBudget } from "../budget.ts";
import { namedCollections } from "./collections.ts";
import { recordChange, requireOwner } from "./ownership.ts";

/** With no collection named, it is the team's, or the only one that the caller is tied to. */
export async function placementFor(db: Queryable, caller: Caller, chosen?: string): Promise<Placement> {
  const { id, role, audience } = caller;
  requireRole(role, "member", "add documents");
  const only = audience.collections?.length === 1 ? audience.collections[0] : undefined;
  const { name } = namedCollection(await namedCollections(db, caller), chosen || (only ?? TEAM_COLLECTION));
  return { collection: name, addedBy: id, ownOnly: role !== "admin" };
}

export async function addDocument(
  app: App,
  caller: Caller,
  file: IncomingFile,
  chosen?: string,
): Promise<IngestResult> {
  const placement = await placementFor(app.db, caller, chosen);
  const before = await findDocument(app.db, placement.collection, documentName(file));
  const result = await ingest(file, placement, await withinBudget(app));
  if (result.status === "updated" && before && before.addedBy !== caller.id)
    await recordChange(app.db, caller, "document.replace", before);
  await requestEmbedding(app.jobs);
  return result;
}

export async function removeDocumentAs(app: App, caller: Caller, id: number): Promise<StoredDocument> {
  const document = (await listDocuments(app.db, caller.audience)).find((listed) => listed.id === id);
  if (!document) throw new KbError("not-found", "No document has that id. List the documents to see theirs.");
  requireOwner(caller, document, "document", "remove it");
  await removeDocument(document, app);
  await recordChange(app.db, caller, "document.remove", document);
  return document;
}
