import { setTimeout as sleep } from "node:timers/promises";
import { answer } from "../../src/answer/answer.ts";
import type { App } from "../../src/app.ts";
import { mean } from "../../src/evals/statistics/descriptive.ts";
import { findDocument } from "../../src/ingest/documents.ts";
import { countUnembedded } from "../../src/ingest/embed.ts";
import type { Embedder } from "../../src/models/embedders/embedder.ts";
import type { Reranker } from "../../src/models/local/reranker.ts";
import { until } from "../../test/support/until.ts";
import { AUDIENCES } from "../data/fill.ts";
import { asPdf, longDocument } from "../data/long-document.ts";
import { median, p95, spread, time } from "../kit/measure.ts";
import { withApp } from "../kit/product.ts";
import { type Mention, type Team, withTeam } from "../kit/team.ts";
import { atMost, count, duration, type Row } from "../row.ts";

// Mentions come at a third of the rate that the idle bot could answer, so that they alone make no queue.
const SPACING = 3;
const SLACK_DEADLINE_S = 3;
const PATIENCE = { timeout: 900_000, interval: 2_000 };
// The vacuum that follows a large document is part of its cost.
const VACUUM_MS = 2_000;
const FILE = "manual.pdf";

type Product = App & { embedder: Embedder };

/** Answers the question, and gives a function that makes the same calls to the models with nothing in between. */
async function modelCallsOf(text: string, app: Product): Promise<() => Promise<void>> {
  const calls: (() => Promise<unknown>)[] = [];
  const noted =
    <Args extends unknown[], Result>(call: (...args: Args) => Promise<Result>) =>
    (...args: Args): Promise<Result> => {
      calls.push(() => call(...args));
      return call(...args);
    };
  const reranker = app.models.reranker as Reranker;
  const models = {
    ...app.models,
    embedder: { ...app.embedder, embed: noted(app.embedder.embed) },
    reranker: { ...reranker, score: noted(reranker.score) },
  };
  await answer({ text, history: [], audience: AUDIENCES.all, origin: { surface: "bench" } }, { ...app, models });
  return async () => {
    for (const call of calls) await call();
  };
}

async function whileIdle(team: Team, app: Product, questions: string[]) {
  const replays = [];
  for (const text of questions) {
    replays.push({ text, replay: await modelCallsOf(text, app) });
    await team.mention(text);
  }
  const [replies, models]: [number[], number[]] = [[], []];
  for (const { text, replay } of replays) {
    replies.push((await team.mention(text)).repliedMs);
    models.push(await time(replay));
  }
  return { replies, models };
}

/** Mentions keep coming whether or not the last has its reply, so that a stall counts for all whom it would hit. */
async function whileIngesting(team: Team, app: Product, questions: string[], content: Buffer, everyMs: number) {
  const mentions: Promise<Mention>[] = [];
  const mentioning = setInterval(
    () => mentions.push(team.mention(questions[mentions.length % questions.length] as string)),
    everyMs,
  );
  const isEmbedded = async (): Promise<boolean> =>
    (await findDocument(app.db, "team", FILE)) !== undefined && (await countUnembedded(app.db, app.embedder.id)) === 0;
  const started = performance.now();
  try {
    const uploadMs = await team.upload({ name: FILE, content });
    await until(isEmbedded, PATIENCE);
    await sleep(VACUUM_MS);
    clearInterval(mentioning);
    return { ms: performance.now() - started, uploadMs, mentions: await Promise.all(mentions) };
  } finally {
    clearInterval(mentioning);
  }
}

export const mention: Row = async function* (bench) {
  const questions = await bench.questions();
  const pages = bench.scaled(1_000);
  const pdf = await asPdf(longDocument(await bench.realPassages(), pages));
  const env = { KB_DATA_DIR: bench.folder(await bench.realStore()) };
  const { idle, busy } = await withTeam(async (team) => {
    await team.serve(env);
    return withApp(env, async (app) => {
      const idle = await whileIdle(team, app, questions);
      return { idle, busy: await whileIngesting(team, app, questions, pdf, SPACING * median(idle.replies)) };
    });
  });

  yield {
    work: "mention to posted reply, quoting",
    measured: `${spread(idle.replies)}; the local models' own time: ${spread(idle.models)}`,
    verdict: atMost((mean(idle.replies) ?? Number.NaN) / (mean(idle.models) ?? Number.NaN), 1.3),
  };
  const replies = busy.mentions.map(({ repliedMs }) => repliedMs);
  const slowest = duration(Math.max(...replies));
  yield {
    work: `the same while a PDF of ${count(pages)} pages is ingested`,
    measured: `${spread(replies)}, slowest ${slowest}, of ${replies.length} in ${duration(busy.ms)}`,
    verdict: atMost(p95(replies) / p95(idle.replies), 2),
  };
  const acknowledgements = [busy.uploadMs, ...busy.mentions.map(({ acknowledgedMs }) => acknowledgedMs)];
  yield {
    work: "the slowest acknowledgement meanwhile",
    measured: spread(acknowledgements),
    verdict: atMost(Math.max(...acknowledgements) / 1000, SLACK_DEADLINE_S, " s"),
  };
};
