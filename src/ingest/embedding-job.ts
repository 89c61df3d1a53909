import type { SearchDeps } from "../search/search.ts";
import type { JobQueue, Jobs } from "../store/jobs.ts";
import { embedPending } from "./embed.ts";
import { tidy } from "./tidy.ts";

// Picks up what a restart interrupted, and what waited for a model to appear.
const SWEEP_EVERY_MS = 300_000;

const queueOf = (jobs: Jobs): JobQueue<object> => jobs.queue("embedding");

/** Has a running `kb serve` embed whatever lacks a vector. If the queue is down, the sweep does when it is back. */
export function requestEmbedding(jobs: Jobs): Promise<void> {
  return queueOf(jobs)
    .add({})
    .catch(() => {});
}

export async function startEmbedding(deps: SearchDeps & { jobs: Jobs }, signal: AbortSignal): Promise<void> {
  await queueOf(deps.jobs).work(async () => {
    await embedPending(deps, { signal });
    await tidy(deps.db);
  });
  await queueOf(deps.jobs).repeat("sweep", SWEEP_EVERY_MS, {});
  await requestEmbedding(deps.jobs);
}
