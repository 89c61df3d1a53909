import { type Failure, KbError, toFailure } from "../errors.ts";
import type { SourceFile } from "../readers/reading.ts";
import type { Sandbox } from "../readers/sandbox/sandbox.ts";
import { sha256 } from "../runtime/sha256.ts";
import { preparePassages, replacePassages } from "../search/indexing.ts";
import { type Database, queryOne, sql } from "../store/database.ts";
import type { Originals } from "../store/originals/originals.ts";
import { clean, oneLine } from "../text/clean.ts";
import { findDocument, releaseOriginal } from "./documents.ts";
import { split } from "./split.ts";

/** A file that is known by name, and loaded only when its turn comes. */
export interface IncomingFile {
  name: string;
  /** In bytes, where that is known beforehand. */
  size?: number | undefined;
  load(): Promise<Uint8Array>;
  /** What its citations link to. */
  url?: string | undefined;
  modified?: Date | undefined;
}

export interface Placement {
  /** It must exist. */
  collection: string;
  /** The person who adds the file. Absent for the operator. */
  addedBy?: string | undefined;
  /** Refuses to replace a document that someone else added. */
  ownOnly?: boolean;
}

export interface IngestResult {
  document: string;
  status: "added" | "updated" | "unchanged" | "skipped" | "failed";
  passages: number;
  /** SQL names. */
  tables: string[];
  warnings: string[];
  error?: Failure;
}

export interface IngestDeps {
  db: Database;
  originals: Originals;
  sandbox: Sandbox;
}

/** Raise this when reading, splitting or indexing changes, and a file that is added again is read again. */
const PIPELINE = 1;

/** Makes a file searchable by keyword; `embedPending` then gives it vectors. A bad file is a result, not an error. */
export async function ingest(file: IncomingFile, placement: Placement, deps: IngestDeps): Promise<IngestResult> {
  const name = oneLine(clean(file.name));
  try {
    deps.sandbox.admit(name, file.size ?? 0);
    return await store({ ...file, name, bytes: await file.load() }, placement, deps);
  } catch (error) {
    return notIngested(name, "failed", toFailure(error));
  }
}

export function notIngested(document: string, status: "skipped" | "failed", cause: Failure): IngestResult {
  const reason = status === "failed" ? { warnings: [], error: cause } : { warnings: [cause.message] };
  return { document, status, passages: 0, tables: [], ...reason };
}

async function store(file: IncomingFile & SourceFile, placement: Placement, deps: IngestDeps): Promise<IngestResult> {
  const { collection, addedBy } = placement;
  const hash = sha256(file.bytes);
  const previous = await findDocument(deps.db, collection, file.name);
  if (previous?.sha256 === hash && previous.pipeline === PIPELINE) {
    return {
      document: file.name,
      status: "unchanged",
      passages: previous.passages,
      tables: [],
      warnings: previous.warnings,
    };
  }
  if (previous && placement.ownOnly && previous.addedBy !== addedBy) {
    throw new KbError("forbidden", `Someone else added a document named ${file.name}. Rename yours, or ask an admin.`);
  }

  const reading = await deps.sandbox.read(file);
  const passages = preparePassages(file.name, split(reading.sections));
  const termCount = passages.reduce((sum, { terms }) => sum + terms.length, 0);
  await deps.originals.put(hash, file.bytes);
  await deps.db.transaction(async (tx) => {
    const { id } = await queryOne<{ id: number }>(
      tx,
      sql`
        insert into footnote.documents
          (collection, name, sha256, pipeline, pages, passage_count, term_count, warnings, url, added_by, modified_at)
        values (${collection}, ${file.name}, ${hash}, ${PIPELINE}, ${reading.pages}, ${passages.length}, ${termCount},
          ${reading.warnings}, ${file.url}, ${addedBy}, ${reading.modified ?? file.modified ?? new Date()})
        on conflict (collection, name) do update set
          sha256 = excluded.sha256, pipeline = excluded.pipeline, pages = excluded.pages,
          passage_count = excluded.passage_count, term_count = excluded.term_count, warnings = excluded.warnings,
          url = excluded.url, added_by = excluded.added_by, modified_at = excluded.modified_at, stored_at = now()
        returning id`,
    );
    await replacePassages(tx, id, passages);
  });
  if (previous) await releaseOriginal(previous.sha256, deps);
  const status = previous ? "updated" : "added";
  return { document: file.name, status, passages: passages.length, tables: [], warnings: reading.warnings };
}
