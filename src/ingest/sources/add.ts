import { KbError, toFailure } from "../../errors.ts";
import { clean, oneLine } from "../../text/clean.ts";
import { type IngestResult, notIngested, type Placement } from "../ingest.ts";
import { forgetRemovals, forgetVersions } from "./claims.ts";
import { publicAddress } from "./public-address.ts";
import { deleteIfFruitless, findSource, saveSource } from "./registry.ts";
import type { NewSource, SourceDeps, SyncResult } from "./source.ts";
import { type SyncOptions, syncSource } from "./sync.ts";
import { webSource } from "./web/web-source.ts";

/** Registers a source and syncs it. Adding it again also brings back what was removed by hand. */
export async function addSource(
  wanted: NewSource,
  placement: Placement,
  deps: SourceDeps,
  options?: SyncOptions,
): Promise<SyncResult[]> {
  const known = await findSource(deps.db, placement.collection, wanted.name);
  if (known && placement.ownOnly && known.addedBy !== placement.addedBy) {
    throw new KbError("forbidden", `Someone else added ${wanted.name}, and it is kept up to date already.`);
  }
  if (known && identity(known) !== identity(wanted)) {
    throw new KbError(
      "duplicate",
      `Another source is named ${wanted.name}: ${publicAddress(known.location)}. Remove that one, or choose a name with --name.`,
    );
  }
  const source = await saveSource(deps.db, wanted, placement);
  await forgetRemovals(deps.db, source);
  if (known && known.linkBase !== source.linkBase) await forgetVersions(deps.db, source);
  try {
    return await syncSource(source, deps, options);
  } finally {
    // A mistyped path, or a page with nothing to read, is not worth trying again on a schedule.
    if (!known) await deleteIfFruitless(deps.db, source);
  }
}

/** New credentials, a closing slash or a move to HTTPS don't make another source. */
function identity({ location, branch, subfolder }: NewSource): string {
  return [publicAddress(location).replace(/^https?:|\/$/g, ""), branch, subfolder].join("\n");
}

/**
 * For `/kb ingest URL`: a page, a file or a sitemap, and never anything of this machine.
 * As with `ingest`, a failure is a result, and the vectors are left to the caller.
 */
export async function addWebSource(
  url: string,
  placement: Placement,
  deps: SourceDeps,
  onProgress?: (done: number, total: number) => void,
): Promise<IngestResult[]> {
  try {
    const onResult: SyncOptions["onResult"] = (_, done, total) => onProgress?.(done, total);
    const results = await addSource(await webSource(url, deps), placement, deps, { onResult });
    return results.filter((result): result is IngestResult => result.status !== "removed");
  } catch (error) {
    return [notIngested(oneLine(clean(publicAddress(url.trim()))), "failed", toFailure(error))];
  }
}
