import type { App } from "../../app.ts";
import { findDocument, removeDocument } from "../../ingest/documents.ts";
import { type Sql, sql } from "../../store/database.ts";

/** Removes, with their original files, the documents `d` in collections `c` that meet a condition. Gives how many. */
export async function removeDocuments(app: App, condition: Sql): Promise<number> {
  const doomed = await app.db.query<{ collection: string; name: string }>(sql`
    select d.collection, d.name from footnote.documents d join footnote.collections c on c.name = d.collection where ${condition}`);
  for (const { collection, name } of doomed) {
    const document = await findDocument(app.db, collection, name);
    if (document) await removeDocument(document, app);
  }
  return doomed.length;
}
