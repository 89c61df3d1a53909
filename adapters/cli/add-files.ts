import colors from "picocolors";
import { ensureCollection } from "../../src/access/collections.ts";
import type { App } from "../../src/app.ts";
import { embedDuring, embedPending } from "../../src/ingest/embed.ts";
import type { IngestResult } from "../../src/ingest/ingest.ts";
import { ingestPaths } from "../../src/ingest/ingest-paths.ts";
import { tidy } from "../../src/ingest/tidy.ts";
import { clean, plural } from "../../src/text/clean.ts";
import type { Terminal } from "./terminal.ts";

const STATUS_COLORS = { added: "green", updated: "green", unchanged: "dim", skipped: "yellow", failed: "red" } as const;

/** Adds files and folders, printing each file's result, and returns when all is embedded. */
export async function addFiles(paths: string[], collection: string, app: App, terminal: Terminal): Promise<void> {
  await ensureCollection(app.db, { name: collection, visibility: "team", places: [] });
  let found = 0;
  await embedDuring(async () => {
    for await (const { result, done, total } of ingestPaths(paths, { collection }, app)) {
      found = total;
      terminal.print(result, () => showResult(result));
      terminal.notices.progress("Reading", done, total);
    }
  }, app);
  if (found === 0) terminal.say("There are no files there.");
  await finishIndexing(app, terminal);
}

export async function finishIndexing(app: App, terminal: Terminal): Promise<void> {
  await embedPending(app, { onProgress: (done, total) => terminal.notices.progress("Embedding", done, total) });
  await tidy(app.db);
}

export function showResult({ document, status, passages, tables, warnings, error }: IngestResult): string {
  const contents = [passages > 0 && plural(passages, "passage"), tables.length > 0 && `SQL: ${tables.join(", ")}`];
  const summary = [clean(document), colors.dim(contents.filter(Boolean).join("; "))].join("  ");
  const remarks = [...(error ? [error.message] : []), ...warnings].map((remark) => `${" ".repeat(10)}${clean(remark)}`);
  return [`${colors[STATUS_COLORS[status]](status.padEnd(9))} ${summary}`.trimEnd(), ...remarks].join("\n");
}
