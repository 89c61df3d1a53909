// Adding documents from a chat: to the knowledge base, or to one thread.

import { ensureCollection } from "../access/collections.ts";
import { requireRole } from "../access/roles.ts";
import { KbError } from "../errors.ts";
import { requestEmbedding } from "../ingest/embedding-job.ts";
import { type IncomingFile, type IngestResult, ingest, notIngested, type Placement } from "../ingest/ingest.ts";
import { addWebSource } from "../ingest/sources/add.ts";
import { destination } from "./audiences.ts";
import { withinBudget } from "./budget.ts";
import type { Card } from "./cards/card.ts";
import { ingestCard, progressCard } from "./cards/ingest-card.ts";
import type { Context } from "./context.ts";
import type { Attachment } from "./events.ts";
import { explain } from "./explain.ts";
import { useAllowance } from "./limits.ts";

// Slack allows 50 edits a minute for the whole workspace.
const PROGRESS_EVERY_MS = 3_000;

export interface Addition {
  files: Attachment[];
  url?: string | undefined;
  /** The collection that the person chose. */
  collection?: string | undefined;
}

type OnProgress = (done: number, total: number) => void;

/** Adds files to the knowledge base. `show` is given the progress, and at last what went in and what didn't. */
export async function addFiles(
  context: Context,
  addition: Addition,
  show: (card: Card) => Promise<void>,
): Promise<void> {
  const { app, role, person } = context;
  const { files, url } = addition;
  requireRole(role, "member", "add documents");
  const count = files.length + (url ? 1 : 0);
  if (count === 0) throw new KbError("usage", "Attach a file, or give a URL.");
  const collection = await destination(context, addition.collection);
  await useAllowance(context, "file", count);

  await show(progressCard(0, count));
  let shownAt = Date.now();
  let showing = Promise.resolve();
  const onProgress: OnProgress = (done, total) => {
    if (Date.now() - shownAt < PROGRESS_EVERY_MS) return;
    shownAt = Date.now();
    // Progress that can't be shown is no reason to stop.
    showing = showing.then(() => show(progressCard(done, total))).catch(() => {});
  };
  const placement = { collection: collection.name, addedBy: person, ownOnly: role !== "admin" };
  const results = [
    ...(await ingestAttachments(context, files, placement, onProgress)),
    ...(url ? await addWebSource(url, placement, await withinBudget(app), onProgress) : []),
  ];
  await requestEmbedding(app.jobs);
  await showing;
  await show(ingestCard(results, collection));
}

/** Makes a question's files searchable in its thread only. Gives a note for each that can't be read. */
export async function addAttachments(context: Context, conversation: string, files: Attachment[]): Promise<string[]> {
  if (files.length === 0) return [];
  const { app, person } = context;
  await useAllowance(context, "file", files.length);
  await ensureCollection(app.db, { name: conversation, visibility: "thread", places: [conversation] });
  const results = await ingestAttachments(context, files, { collection: conversation, addedBy: person });
  await requestEmbedding(app.jobs);
  return results.flatMap(({ error }) => (error ? explain(error) : []));
}

async function ingestAttachments(
  { app, platform }: Context,
  files: Attachment[],
  placement: Placement,
  onProgress?: OnProgress,
): Promise<IngestResult[]> {
  const results: IngestResult[] = [];
  for (const [i, file] of files.entries()) {
    onProgress?.(i, files.length);
    const incoming: IncomingFile = { name: file.name, size: file.size, load: () => platform.download(file) };
    const isRepeat = files.slice(0, i).some(({ name }) => name === file.name);
    const message = `Another of these files is named ${file.name}. Rename one of them.`;
    results.push(
      isRepeat
        ? notIngested(file.name, "failed", { code: "duplicate", message })
        : await ingest(incoming, placement, await withinBudget(app)),
    );
    // The file is not at fault, so the event is tried again.
    const { error } = results[i] ?? {};
    if (error?.code === "database") throw new KbError(error.code, error.message);
  }
  return results;
}
