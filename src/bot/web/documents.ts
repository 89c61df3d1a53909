// Adding and removing documents for a caller, by the same rules as in a chat.
import { recordAction } from "../../access/audit.ts";
import type { Caller } from "../../access/caller.ts";
import { listCollections, TEAM_COLLECTION } from "../../access/collections.ts";
import { requireRole } from "../../access/roles.ts";
import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import { listDocuments, removeDocument, type StoredDocument } from "../../ingest/documents.ts";
import { requestEmbedding } from "../../ingest/embedding-job.ts";
import { type IncomingFile, type IngestResult, ingest } from "../../ingest/ingest.ts";
import { namedCollection } from "../audiences.ts";
import { withinBudget } from "../budget.ts";

/** With no collection named, it goes to the team's, or to the only one that the caller is tied to. */
export async function addDocument(
  app: App,
  caller: Caller,
  file: IncomingFile,
  chosen?: string,
): Promise<IngestResult> {
  const { id, role, audience } = caller;
  requireRole(role, "member", "add documents");
  const named = (await listCollections(app.db, audience)).filter(({ name, places }) => !places.includes(name));
  const only = audience.collections?.length === 1 ? audience.collections[0] : undefined;
  const { name: collection } = namedCollection(named, chosen || (only ?? TEAM_COLLECTION));
  const result = await ingest(file, { collection, addedBy: id, ownOnly: role !== "admin" }, await withinBudget(app));
  await requestEmbedding(app.jobs);
  return result;
}

export async function removeDocumentAs(app: App, caller: Caller, id: number): Promise<StoredDocument> {
  const document = (await listDocuments(app.db, caller.audience)).find((listed) => listed.id === id);
  if (!document) throw new KbError("not-found", "No document has that id. List the documents to see theirs.");
  const isOwn = document.addedBy === caller.id;
  if (caller.role !== "admin" && !isOwn) {
    throw new KbError("forbidden", "Only an admin, or the person who added a document, can remove it.");
  }
  await removeDocument(document, app);
  if (!isOwn) {
    // Every admin reads the log, and the name of a private channel's file is that channel's.
    const shared = await listCollections(app.db, { clearance: "team", places: [], collections: [document.collection] });
    await recordAction(app.db, caller, "document.remove", shared.length > 0 ? document.name : `document ${id}`);
  }
  return document;
}
