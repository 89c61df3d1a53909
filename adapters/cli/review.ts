import { OPERATOR } from "../../src/access/audience.ts";
import type { App } from "../../src/app.ts";
import { KbError } from "../../src/errors.ts";
import { createJudge } from "../../src/evals/judge/judge.ts";
import { catchUpQueues } from "../../src/quality/catch-up.ts";
import { judgeDue } from "../../src/quality/judge/judge-due.ts";
import { dossierOf } from "../../src/quality/review/dossier.ts";
import { feedQueues } from "../../src/quality/review/feed.ts";
import { leaseNext, listItems, type Reason, requireItem, skipItem } from "../../src/quality/review/queue.ts";
import { reviewReport } from "../../src/quality/review/report.ts";
import { type Review, submitReview } from "../../src/quality/review/submit.ts";
import { judgementText, submittedText } from "../../src/quality/review/wording.ts";
import { oneLine, plural, truncate } from "../../src/text/clean.ts";
import { reviewerNamed } from "./reviewer.ts";
import { showDossier, showReport } from "./show-review.ts";
import type { Terminal } from "./terminal.ts";

export interface ReviewOptions extends Pick<Review, "correction" | "question"> {
  as?: string;
  queue?: string;
  rate?: string[];
}

function queueNamed({ config }: App, name: string | undefined): Reason | undefined {
  const queues = Object.keys(config.quality.reviewers) as Reason[];
  const queue = queues.find((known) => known === name);
  if (name && !queue) throw new KbError("usage", `There is no queue named ${name}. Choose from: ${queues.join(", ")}.`);
  return queue;
}

export async function list(app: App, terminal: Terminal, { queue }: ReviewOptions): Promise<void> {
  await catchUpQueues(app, new Date());
  const items = await listItems(app, OPERATOR, queueNamed(app, queue));
  for (const { closedAt: _closedAt, ...item } of items) {
    terminal.print(
      item,
      () => `${String(item.id).padStart(4)}  ${truncate(oneLine(item.question), 80)}  (${item.reasons.join(", ")})`,
    );
  }
  if (items.length === 0) terminal.say("Nothing is waiting for review.");
}

export async function next(app: App, terminal: Terminal, { as, queue }: ReviewOptions): Promise<void> {
  const now = new Date();
  await catchUpQueues(app, now);
  const item = await leaseNext(app, { reviewer: reviewerNamed(as).key, viewer: OPERATOR }, now, queueNamed(app, queue));
  if (!item) return terminal.say("Nothing is waiting for you.");
  const dossier = await dossierOf(item, OPERATOR, app);
  terminal.print(dossier, () => showDossier(dossier));
}

export async function submit(
  app: App,
  terminal: Terminal,
  given: Pick<Review, "itemId" | "verdict"> & ReviewOptions,
): Promise<void> {
  const { as, rate = [], ...review } = given;
  const ratings = Object.fromEntries(
    rate.map((pair) => pair.split("=")).map(([aspect, value]) => [aspect, Number(value)]),
  );
  const submitted = await submitReview(
    { ...review, ratings, reviewer: reviewerNamed(as), viewer: OPERATOR },
    app,
    new Date(),
  );
  terminal.print(submitted, () => `${submittedText(submitted)}\n${judgementText(submitted.judgement)}`);
}

export async function skip(app: App, terminal: Terminal, id: number, { as }: ReviewOptions): Promise<void> {
  await requireItem(app.db, app.config, OPERATOR, id);
  await skipItem(app.db, reviewerNamed(as).key, id);
  terminal.print({ id }, () => `Item ${id} is left to other reviewers.`);
}

export async function judge(app: App, terminal: Terminal): Promise<void> {
  const [chosen, now] = [createJudge(app), new Date()];
  terminal.wait("Judging");
  const judged = await judgeDue(app, chosen, now);
  await feedQueues(app, now);
  terminal.print(
    { judged, judge: chosen.name },
    () => `The judge (${chosen.name}) took up ${plural(judged, "answer")}.`,
  );
}

export async function report(app: App, terminal: Terminal): Promise<void> {
  const figures = await reviewReport(app.db);
  terminal.print(figures, () => showReport(figures));
}
