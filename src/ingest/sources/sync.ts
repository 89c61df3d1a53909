import { KbError, messageOf } from "../../errors.ts";
import { plural } from "../../text/clean.ts";
import { notIngested } from "../ingest.ts";
import { type Claim, claimsOf, release } from "./claims.ts";
import { listFolder } from "./folder.ts";
import { listRepository } from "./git.ts";
import { deleteSource, recordSync, withLease } from "./registry.ts";
import type { Listing, NewSource, Source, SourceDeps, SyncResult } from "./source.ts";
import { syncEntry } from "./sync-entry.ts";
import { listWeb } from "./web/web-source.ts";

export interface SyncOptions {
  onResult?(result: SyncResult, done: number, total: number): void;
  /** Stops after the document in hand. The source stays due. */
  signal?: AbortSignal;
  /** A source that lists more is refused before any of them is fetched. */
  mostEntries?: number | undefined;
}

const LISTERS: Record<NewSource["kind"], (source: NewSource, deps: SourceDeps) => Promise<Listing>> = {
  page: listWeb,
  sitemap: listWeb,
  folder: listFolder,
  git: listRepository,
};

/** Makes a source's documents match it. Throws, and changes nothing, if the source can't be listed at all. */
export function syncSource(source: Source, deps: SourceDeps, options: SyncOptions = {}): Promise<SyncResult[]> {
  return withLease(deps.db, source, async () => {
    try {
      const listing = await LISTERS[source.kind](source, deps);
      const results = await apply(listing, source, deps, options).finally(listing.close);
      const [first, ...more] = results.flatMap(({ error }) => error?.message ?? []);
      const error = first && (more.length > 0 ? `${first} (${plural(more.length, "more failure")})` : first);
      if (!options.signal?.aborted) await recordSync(deps.db, source, error);
      return results;
    } catch (error) {
      await recordSync(deps.db, source, messageOf(error));
      throw error;
    }
  });
}

async function apply(
  listing: Listing,
  source: Source,
  deps: SourceDeps,
  { onResult, signal, mostEntries = Infinity }: SyncOptions,
): Promise<SyncResult[]> {
  const { entries } = listing;
  if (entries.length > mostEntries) {
    throw new KbError(
      "too-large",
      `${source.name} lists ${plural(entries.length, "page")}, and you can add ${mostEntries} at once. Ask an admin to add it.`,
    );
  }
  const claims = await claimsOf(deps.db, source);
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
  const listed = new Set(entries.map(({ key }) => key));
  for (const claim of claims)
    if (!listed.has(claim.key) && listing.confirmsGone(claim.key)) report(await remove(claim, source, deps));

  const missing: string[] = [];
  for (const entry of entries) {
    if (signal?.aborted) return results;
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
    const removed = claim && !isOutage ? await remove(claim, source, deps) : undefined;
    report(
      removed ??
        notIngested(key, isOutage ? "failed" : "skipped", { code: "not-found", message: `${key} was not found.` }),
    );
  }
  return results;
}

async function remove(claim: Claim, source: Source, deps: SourceDeps): Promise<SyncResult | undefined> {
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
  return withLease(deps.db, source, async () => {
    const removed: (SyncResult | undefined)[] = [];
    for (const claim of keepDocuments ? [] : await claimsOf(deps.db, source))
      removed.push(await remove(claim, source, deps));
    await deleteSource(deps.db, source);
    return removed.filter((result) => result !== undefined);
  });
}
