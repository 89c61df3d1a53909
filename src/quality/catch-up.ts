import type { App } from "../app.ts";
import { FREE_CHECKS } from "../evals/judge/by-checks.ts";
import { createJudge } from "../evals/judge/judge.ts";
import { closeGaps } from "./gaps/close.ts";
import { clusterGaps } from "./gaps/cluster.ts";
import { judgeDue } from "./judge/judge-due.ts";
import { feedQueues } from "./review/feed.ts";

// A command calls these first, so that what it shows is right with no server running. They call no language model.

export async function catchUpQueues(app: App, now: Date): Promise<void> {
  const judge = createJudge(app);
  if (judge.name === FREE_CHECKS) await judgeDue(app, judge, now);
  await feedQueues(app, now);
}

export async function catchUpGaps(app: App, now: Date, signal?: AbortSignal): Promise<void> {
  await clusterGaps(app, signal);
  await closeGaps(app, now, signal);
}
