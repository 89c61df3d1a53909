import { KbError, messageOf } from "../../errors.ts";
import { plural } from "../../text/clean.ts";
import { notIngested } from "../ingest.ts";
import { type Claim, claimsOf, release } from "./claims.ts";
import { listFolder } from "./folder.ts";
import { listRepository } from "./git.ts";
import { withLease } from "./lease.ts";
import { deleteSource, recordSync } from "./registry.ts";
import type { Listing, NewSource, Source, SourceDeps, SyncResult } from "./source.ts";
import { syncEntry } from "./sync-entry.ts";
import { listWeb } from "./web/web-source.ts";

export interface SyncOptions {
  onResult?(result: SyncResult, done: number, total: number): void;
  /** Stops after the document in hand. The source stays due. */
  signal?: AbortSignal;
}

const LISTERS: Record<NewSource["kind"], (source: NewSource, deps: SourceDeps) => Promise<Listing>> = {
  page: listWeb,
  sitemap: listWeb,
  folder: listFolder,
  git: listRepository,
};

/** Makes a source's documents match it. Throws, and changes nothing, if the source can't be listed at all. */
export function syncSource(source: Source, deps: SourceDeps, options: SyncOptions = {}): Promise<SyncResult[]> {
  return withLease(deps.db, source, async (lost) => {
    try {
      const listing = await LISTERS[source.kind](source, deps);
      const results = await apply(listing, source, deps, options, lost).finally(listing.close);
      const [first, ...more] = results.flatMap(({ error }) => error?.message ?? []);
      const error = first && (more.length > 0 ? `${first} (${plural(more.length, "more failure")})` : first);
      if (!options.signal?.aborted) await recordSync(deps.db, source, error);
      return results;
    } catch (error) {
      if (!lost.aborted) await recordSync(deps.db, source, messageOf(error));
      throw error;
    }
  });
}

async function apply(
  listing: Listing,
  source: Source,
  deps: SourceDeps,
  { onResult, signal }: SyncOptions,
  lost: AbortSignal,
): Promise<SyncResult[]> {
  const { entries } = listing;
  const claims = await claimsOf(deps.db, source);
  const listed = new Set(entries.map(({ key }) => key));
  const unlisted = claims.filter(({ key }) => !listed.has(key));
  const gone = unlisted.filter(({ key }) => listing.confirmsGone(key));
  // What is only out of sight stays, and so counts.
  requireWithinCap(source, entries.length + unlisted.length - gone.length);
  // A key has two claims if its first version could not be stored, and the next is another kind of file.
  const claimOf = new Map(
    claims.toSorted((a, b) => Number(a.stored) - Number(b.stored)).map((claim) => [claim.key, claim]),
  );
  const results: SyncResult[] = [];
  let done = 0;
  const report = (result: SyncResult | undefined): void => {
    if (!result) return;
    results.push(result);
    onResult?.(result, done, entries.length);
  };

  listing.failures.forEach(report);
  // First, so that a page that only moved from /a to /a/ finds its name free.
  for (const claim of gone) report(await remove(claim, source, deps, lost));

  const missing: string[] = [];
  for (const entry of entries) {
    if (signal?.aborted) return results;
    lost.throwIfAborted();
    const result = await syncEntry(entry, claimOf.get(entry.key), source, deps);
    done++;
    if (result === "gone") missing.push(entry.key);
    else report(result);
  }
  // A site that lists its pages and has none of them is broken, not empty.
  const isOutage =
    missing.length > 1 && results.every(({ status }) => !["added", "updated", "unchanged"].includes(status));
  for (const key of missing) {
    const claim = claimOf.get(key);
    const removed = claim && !isOutage ? await remove(claim, source, deps, lost) : undefined;
    report(
      removed ??
        notIngested(key, isOutage ? "failed" : "skipped", { code: "not-found", message: `${key} was not found.` }),
    );
  }
  return results;
}

function requireWithinCap({ name, mostEntries }: Source, count: number): void {
  if (mostEntries === null || count <= mostEntries) return;
  throw new KbError(
    "too-large",
    `${name} has ${plural(count, "page")}, and a member's sitemap may have ${mostEntries}. Ask an admin to add it.`,
  );
}

async function remove(
  claim: Claim,
  source: Source,
  deps: SourceDeps,
  lost: AbortSignal,
): Promise<SyncResult | undefined> {
  lost.throwIfAborted();
  const document = await release(source, claim, deps);
  return (
    document && {
      document: document.name,
      status: "removed",
      passages: document.passages,
      tables: document.tables,
      warnings: [],
    }
  );
}

/** Stops syncing a source, and gives the documents that went with it. */
export function removeSource(source: Source, deps: SourceDeps, { keepDocuments = false } = {}): Promise<SyncResult[]> {
  return withLease(deps.db, source, async (lost) => {
    const removed: (SyncResult | undefined)[] = [];
    for (const claim of keepDocuments ? [] : await claimsOf(deps.db, source))
      removed.push(await remove(claim, source, deps, lost));
    await deleteSource(deps.db, source);
    return removed.filter((result) => result !== undefined);
  });
}
