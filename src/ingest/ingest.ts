import { OPERATOR } from "../access/audience.ts";
import { type Failure, KbError, toFailure } from "../errors.ts";
import type { SourceFile } from "../readers/reading.ts";
import type { Sandbox } from "../readers/sandbox/sandbox.ts";
import { sha256 } from "../runtime/sha256.ts";
import type { Database } from "../store/database.ts";
import type { Originals } from "../store/originals/originals.ts";
import type { DiskRoom } from "../store/room.ts";
import { type AddTablesDeps, withLoadedTables } from "../tables/add-tables.ts";
import { clean, oneLine } from "../text/clean.ts";
import { findDocument, listDocuments, type StoredDocument } from "./documents.ts";
import { releaseOriginal, withOriginal } from "./originals.ts";
import { PIPELINE, publish, someoneElses } from "./publish.ts";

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

export interface IngestDeps extends AddTablesDeps {
  db: Database;
  originals: Originals;
  sandbox: Sandbox;
  room: DiskRoom;
}

export const documentName = ({ name }: IncomingFile): string => oneLine(clean(name));

/** Makes a file searchable by keyword; `embedPending` then gives it vectors. A bad file is a result, not an error. */
export async function ingest(file: IncomingFile, placement: Placement, deps: IngestDeps): Promise<IngestResult> {
  const name = documentName(file);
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
  const hash = sha256(file.bytes);
  const previous = await findDocument(deps.db, placement.collection, file.name);
  const same = previous?.sha256 === hash ? previous : undefined;
  if (same?.pipeline === PIPELINE) return report("unchanged", same, placement, deps.db);
  if (previous && !same && placement.ownOnly && previous.addedBy !== placement.addedBy) throw someoneElses(file.name);

  await deps.room.require(file.bytes.length);
  const reading = await deps.sandbox.read(file);
  // What is only read again, by a newer reader, keeps its owner and its link.
  const version = same
    ? {
        file: { ...file, url: same.url ?? undefined },
        placement: { ...placement, addedBy: same.addedBy ?? undefined },
      }
    : { file, placement };
  await withLoadedTables(file.name, reading, deps, (tables) =>
    withOriginal(hash, file.bytes, deps, () => publish({ ...version, hash, reading }, tables, deps.db)),
  );
  // The new version is in, whatever becomes of the old one's bytes.
  if (previous) await releaseOriginal(previous.sha256, deps).catch(() => {});
  const stored = await findDocument(deps.db, placement.collection, file.name);
  if (!stored) throw new KbError("not-found", `${file.name} was removed as it was being added. Add it again.`);
  return report(previous ? "updated" : "added", stored, placement, deps.db);
}

async function report(
  status: IngestResult["status"],
  stored: StoredDocument,
  { addedBy }: Placement,
  db: Database,
): Promise<IngestResult> {
  const { name, passages, warnings } = stored;
  // The operator sees every collection, and so may know a table by another name than its own collection does.
  const seen = !addedBy && stored.tables.length > 0 ? await listDocuments(db, OPERATOR, name) : [];
  const { tables } = seen.find(({ id }) => id === stored.id) ?? stored;
  return { document: name, status, passages, tables, warnings };
}
