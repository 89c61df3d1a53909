import colors from "picocolors";
import type { StoredDocument } from "../../src/ingest/documents.ts";
import { plural } from "../../src/text/clean.ts";

export function documentJson({ name, collection, passages, tables }: StoredDocument): object {
  return { document: name, collection, passages, tables };
}

export function showDocument({ name, collection, passages, tables }: StoredDocument): string {
  const details = [collection, plural(passages, "passage"), tables.length > 0 && `SQL: ${tables.join(", ")}`];
  return `${name}  ${colors.dim(details.filter(Boolean).join("; "))}`;
}
