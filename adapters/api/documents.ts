import { z } from "zod";
import type { Caller } from "../../src/access/caller.ts";
import { addDocument, removeDocumentAs } from "../../src/bot/callers/documents.ts";
import { KbError } from "../../src/errors.ts";
import { listDocuments, type StoredDocument } from "../../src/ingest/documents.ts";
import { pageAmong } from "../../src/store/page.ts";
import { operation, paged, paging, rowId } from "./operation.ts";

const contents = { passages: z.int(), tables: z.array(z.string()).describe("SQL names") };
const document = z.object({
  id: z.int(),
  document: z.string(),
  collection: z.string(),
  ...contents,
  storedAt: z.date(),
});

function toJson({ id, name, collection, passages, tables, storedAt }: StoredDocument): z.input<typeof document> {
  return { id, document: name, collection, passages, tables, storedAt };
}

/** A token that may write looks after its collections, whoever added a file. One that replaces it must be able to. */
const asKeeper = (caller: Caller): Caller => ({ ...caller, role: "admin" });

export const documents = operation({
  name: "listDocuments",
  summary: "List the documents, oldest first",
  scope: "search",
  input: z.object(paging),
  output: paged(document),
  run: async (page, { app, caller }) => pageAmong((await listDocuments(app.db, caller.audience)).map(toJson), page),
});

export const upload = operation({
  name: "addDocument",
  summary: "Add a file, or replace the one of that name",
  scope: "documents:write",
  input: z.object({
    file: z.file("must be one file, with a name"),
    name: z.string().max(500).optional().describe("The document's name, if not the file's"),
    collection: z.string().optional().describe("By default `team`, or the only one that the token is tied to"),
  }),
  output: z.object({
    document: z.string(),
    status: z.string().describe("`added`, `updated` or `unchanged`"),
    ...contents,
    warnings: z.array(z.string()),
  }),
  async run({ file, name, collection }, { app, caller }) {
    const incoming = {
      name: name || file.name,
      size: file.size,
      load: async () => new Uint8Array(await file.arrayBuffer()),
    };
    const { error, ...result } = await addDocument(app, asKeeper(caller), incoming, collection);
    if (error) throw new KbError(error.code, error.message);
    return result;
  },
});

export const remove = operation({
  name: "removeDocument",
  summary: "Remove a document",
  scope: "documents:write",
  input: z.object({ id: rowId }),
  output: document,
  run: async ({ id }, { app, caller }) => toJson(await removeDocumentAs(app, asKeeper(caller), id)),
});
