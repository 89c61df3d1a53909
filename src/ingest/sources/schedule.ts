import { toFailure } from "../../errors.ts";
import { requestEmbedding } from "../embedding-job.ts";
import { dueSources } from "./registry.ts";
import type { SourceDeps } from "./source.ts";
import { syncSource } from "./sync.ts";

// How often to look for sources that are due. The database holds when each was synced, so a restart loses nothing.
const SWEEP_EVERY_MS = 60_000;

interface ScheduleOptions {
  /** Puts a sync's language model, which describes its tables, under the day's budget. */
  ration(deps: SourceDeps): Promise<SourceDeps>;
  /** Ends a sync early, for a quick shutdown. */
  signal?: AbortSignal;
}

/** Keeps every source up to date while this process runs. */
export async function startSourceSync(deps: SourceDeps, { ration, signal }: ScheduleOptions): Promise<void> {
  const { syncMinutes } = deps.config.sources;
  const queue = deps.jobs.queue<object>("sources");
  await queue.work(async () => {
    for (const source of await dueSources(deps.db, syncMinutes)) {
      if (signal?.aborted) return;
      try {
        const results = await syncSource(source, await ration(deps), { signal });
        if (results.some(({ status }) => status === "added" || status === "updated" || status === "removed"))
          await requestEmbedding(deps.jobs);
      } catch (error) {
        deps.log.warn({ source: source.id, code: toFailure(error).code }, "source not synced; see kb source list");
      }
    }
  });
  await queue.repeat("sweep", Math.ceil(Math.min(SWEEP_EVERY_MS, syncMinutes * 60_000)), {});
}
