import type { Caller } from "../../access/caller.ts";
import { openDocument } from "../../ingest/browse.ts";
import { openTable } from "../../ingest/browse-tables.ts";
import type { Database } from "../../store/database.ts";
import { describeColumns } from "../../tables/column-descriptions.ts";
import { recordChange, requireOwner } from "./ownership.ts";

/** Takes descriptions by the columns' SQL names. A column that isn't named keeps its own. */
export async function describeTableAs(
  db: Database,
  caller: Caller,
  name: string,
  written: Map<string, string>,
): Promise<void> {
  const table = await openTable(db, caller.audience, name);
  const document = await openDocument(db, caller.audience, table.documentId);
  requireOwner(caller, document, "file", "describe its columns");
  const known = new Set(table.columns.map((column) => column.name));
  await describeColumns(db, table.id, new Map([...written].filter(([column]) => known.has(column))));
  await recordChange(db, caller, "document.describe", document);
}
