import { resolve } from "node:path";
import colors from "picocolors";
import { collectionName, ensureCollection } from "../../src/access/collections.ts";
import type { App } from "../../src/app.ts";
import { recordChange } from "../../src/bot/callers/ownership.ts";
import { KbError } from "../../src/errors.ts";
import { addSource } from "../../src/ingest/sources/add.ts";
import { locate, type SourceChoices } from "../../src/ingest/sources/locate.ts";
import { publicAddress } from "../../src/ingest/sources/public-address.ts";
import { type ListedSource, listSources } from "../../src/ingest/sources/registry.ts";
import type { SyncResult } from "../../src/ingest/sources/source.ts";
import { removeSource, type SyncOptions, syncSource } from "../../src/ingest/sources/sync.ts";
import { clean, plural } from "../../src/text/clean.ts";
import { finishIndexing, showResult } from "./add-files.ts";
import { operator, operatorIn } from "./operator.ts";
import type { Terminal } from "./terminal.ts";

export async function add(
  location: string,
  options: SourceChoices & { collection: string },
  app: App,
  terminal: Terminal,
): Promise<void> {
  const collection = collectionName(options.collection);
  const source = await locate(location, options, app);
  await ensureCollection(app.db, { name: collection, visibility: "team", places: [] });
  await addSource(source, { collection }, app, printing(source.name, terminal));
  await finishIndexing(app, terminal);
  const kept = (await sourcesIn(collection, app)).find(({ name }) => name === source.name);
  if (kept) {
    await recordChange(app.db, operator(), "source.add", kept);
    terminal.say(
      `${source.name} is synced every ${plural(app.config.sources.syncMinutes, "minute")} while kb serve runs.`,
    );
  } else {
    terminal.fail(new KbError("no-text", `Nothing was added from ${source.name}, so it was not kept as a source.`), {
      source: source.name,
    });
  }
}

export async function list(app: App, terminal: Terminal): Promise<void> {
  const sources = await sourcesIn(undefined, app);
  for (const source of sources) {
    const { name, kind, collection, branch, subfolder, documents, removedByHand, syncedAt, error } = source;
    const location = publicAddress(source.location);
    const data = {
      source: name,
      kind,
      location,
      branch,
      path: subfolder,
      collection,
      documents,
      removedByHand,
      syncedAt,
      lastError: error,
    };
    terminal.print(data, () => showSource(source));
  }
  if (sources.length === 0) terminal.say("There are no sources. Add one with kb source add.");
}

export async function sync(
  names: string[],
  collection: string | undefined,
  app: App,
  terminal: Terminal,
): Promise<void> {
  const all = await sourcesIn(collection, app);
  if (all.length + names.length === 0) terminal.say("There are no sources. Add one with kb source add.");
  for (const source of names.length > 0 ? named(names, all, terminal) : all) {
    await recordChange(app.db, operator(), "source.sync", source);
    await syncSource(source, app, printing(source.name, terminal)).catch((error) =>
      terminal.fail(error, { source: source.name }),
    );
  }
  await finishIndexing(app, terminal);
}

export async function remove(
  names: string[],
  options: { collection?: string; keepDocuments?: boolean },
  app: App,
  terminal: Terminal,
): Promise<void> {
  for (const source of named(names, await sourcesIn(options.collection, app), terminal)) {
    try {
      const documents = (await removeSource(source, app, options)).map(({ document }) => document);
      await recordChange(app.db, operator(), "source.remove", source);
      terminal.print(
        { source: source.name, status: "removed", documents },
        () => `removed   ${source.name}  ${colors.dim(plural(documents.length, "document"))}`,
      );
    } catch (error) {
      terminal.fail(error, { source: source.name });
    }
  }
}

function sourcesIn(collection: string | undefined, app: App): Promise<ListedSource[]> {
  return listSources(app.db, operatorIn(collection));
}

/** By name, or by the location that they were added with. */
function named(names: string[], sources: ListedSource[], terminal: Terminal): ListedSource[] {
  return names.flatMap((given) => {
    const wanted = publicAddress(given);
    const byName = sources.filter(({ name }) => name === wanted.normalize("NFC"));
    const matches =
      byName.length > 0
        ? byName
        : sources.filter(({ location }) => [wanted, resolve(given)].includes(publicAddress(location)));
    if (matches.length === 1) return matches;
    const choices = matches.map(({ name, collection }) => `${name} in ${collection}`).join(", ");
    const error =
      matches.length === 0
        ? new KbError("not-found", `There is no source named ${wanted}. See kb source list.`)
        : new KbError("duplicate", `That could be ${choices}. Give its name and --collection.`);
    terminal.fail(error, { source: wanted });
    return [];
  });
}

function printing(source: string, terminal: Terminal): SyncOptions {
  return {
    onResult(result, done, total) {
      terminal.print({ source, ...result }, () => showSynced(result));
      terminal.notices.progress("Reading", done, total);
    },
  };
}

function showSynced({ status, ...result }: SyncResult): string {
  return status === "removed" ? `${colors.yellow("removed  ")} ${result.document}` : showResult({ status, ...result });
}

function showSource({
  name,
  kind,
  location,
  collection,
  documents,
  removedByHand,
  syncedAt,
  error,
}: ListedSource): string {
  const details = [
    kind,
    collection,
    plural(documents, "document"),
    removedByHand > 0 && `${removedByHand} removed by hand`,
    syncedAt && `${error ? "tried" : "synced"} ${syncedAt.toISOString().slice(0, 16).replace("T", " ")} UTC`,
  ];
  const lines = [publicAddress(location), error].flatMap((line) => (line ? `  ${clean(line)}` : []));
  return [`${name}  ${colors.dim(details.filter(Boolean).join("; "))}`, ...lines].join("\n");
}
