// Sources that sync, for a caller, by the same rules as in a chat.
import type { Caller } from "../../access/caller.ts";
import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import { requestEmbedding } from "../../ingest/embedding-job.ts";
import { addWebSource } from "../../ingest/sources/add.ts";
import { publicAddress } from "../../ingest/sources/public-address.ts";
import { type ListedSource, listSources } from "../../ingest/sources/registry.ts";
import type { Source, SyncResult } from "../../ingest/sources/source.ts";
import { removeSource, syncSource } from "../../ingest/sources/sync.ts";
import type { Queryable } from "../../store/database.ts";
import { withinBudget } from "../budget.ts";
import { spendAllowance } from "./allowance.ts";
import { placementFor } from "./documents.ts";
import { recordChange, requireOwner } from "./ownership.ts";

const OPERATORS_TO_READ = "The last sync failed. Whoever runs Footnote sees why with kb source list.";

/** Folders and repositories name the server's paths and hosts, which only the operator is told. */
const isDiscreet = ({ audience }: Caller, { kind }: Source): boolean =>
  audience.clearance !== "operator" && (kind === "folder" || kind === "git");

/** With no credentials, and nothing that is the operator's alone. */
export async function sourcesShownTo(db: Queryable, caller: Caller): Promise<ListedSource[]> {
  return (await listSources(db, caller.audience)).map((source) =>
    isDiscreet(caller, source)
      ? { ...source, location: "", error: source.error && OPERATORS_TO_READ }
      : { ...source, location: publicAddress(source.location) },
  );
}

/** A page, a file on the web or a sitemap, and never anything of this machine. */
export async function addSourceAs(app: App, caller: Caller, url: string, collection?: string): Promise<SyncResult[]> {
  const placement = await placementFor(app.db, caller, collection);
  await spendAllowance(app, caller, "file");
  const known = new Set((await listSources(app.db, caller.audience)).map(({ id }) => id));
  const results = await addWebSource(url, placement, await withinBudget(app));
  await requestEmbedding(app.jobs);
  const added = (await listSources(app.db, caller.audience)).find(
    ({ id, addedBy }) => !known.has(id) && addedBy === caller.id,
  );
  if (added) await recordChange(app.db, caller, "source.add", added);
  return results;
}

export async function syncSourceAs(app: App, caller: Caller, id: number): Promise<SyncResult[]> {
  const source = await ownSource(app.db, caller, id, "sync it");
  await spendAllowance(app, caller, "file");
  await recordChange(app.db, caller, "source.sync", source);
  const results = await syncSource(source, await withinBudget(app)).catch((error) => {
    throw isDiscreet(caller, source) ? new KbError("fetch", OPERATORS_TO_READ) : error;
  });
  await requestEmbedding(app.jobs);
  if (!isDiscreet(caller, source)) return results;
  return results.map((result) =>
    result.error ? { ...result, error: { code: "fetch", message: OPERATORS_TO_READ } } : result,
  );
}

/** Removes its documents too, and gives those. */
export async function removeSourceAs(app: App, caller: Caller, id: number): Promise<SyncResult[]> {
  const source = await ownSource(app.db, caller, id, "remove it");
  const removed = await removeSource(source, app);
  await recordChange(app.db, caller, "source.remove", source);
  return removed;
}

async function ownSource(db: Queryable, caller: Caller, id: number, verb: string): Promise<Source> {
  const source = (await listSources(db, caller.audience)).find((listed) => listed.id === id);
  if (!source) throw new KbError("not-found", "That source has been removed, or is not open to you.");
  requireOwner(caller, source, "source", verb);
  return source;
}
