import { setTimeout as sleep } from "node:timers/promises";
import type { Environment } from "../../src/config/load.ts";
import { sentences } from "../../src/text/sentences.ts";
import { type ModelRequest, type ModelServer, modelServer } from "../../test/fakes/model-server.ts";
import { audits, corrects, drafts, sourcesOf, understands } from "../../test/support/drafts.ts";
import { dropDatabases, freshStore, POSTGRES_URL, REDIS_URL } from "../../test/support/servers.ts";
import type { Bench } from "../kit/bench.ts";
import { runKb } from "../kit/product.ts";
import { withTeam } from "../kit/team.ts";
import { atLeast, duration, exactly, type Row } from "../row.ts";

const MODEL_MS = 2_000;

function quotesFirstSource(request: ModelRequest): object {
  const [text = ""] = sentences(sourcesOf(request)[0]?.text ?? "");
  return drafts([{ text }])(request);
}

async function slowModel(): Promise<ModelServer> {
  const model = await modelServer();
  const scripts = { understand: understands(), draft: quotesFirstSource, audit: audits(), correct: corrects() };
  for (const [task, script] of Object.entries(scripts)) {
    model.on(task, (request) => sleep(MODEL_MS).then(() => script(request)));
  }
  return model;
}

/** A store on the servers that holds the documents, by way of a backup. */
async function serverStore(bench: Bench): Promise<Environment> {
  const store = { ...(await freshStore("postgres and redis")), KB_DATA_DIR: bench.folder() };
  const backup = `${bench.folder()}/backup`;
  await runKb(["backup", backup], { KB_DATA_DIR: await bench.realStore() });
  await runKb(["restore", backup], store);
  return store;
}

async function answerAtOnce(texts: string[], workers: number, store: Environment) {
  const model = await slowModel();
  const env = { ...store, ...model.env(), KB_RERANKER: "none" };
  try {
    return await withTeam(async (team) => {
      const roles = ["gateway", ...Array<string>(workers).fill("worker")];
      const servers = await Promise.all(roles.map((role) => team.serve(env, "--role", role)));
      const started = performance.now();
      const mentions = await Promise.all(texts.map(team.mention));
      const ms = performance.now() - started;
      // A second reply would have come by the time that all work is finished.
      await Promise.all(servers.map((server) => server.stop("SIGTERM")));
      if (model.faults.length > 0) throw new Error(`The model refused a request: ${model.faults[0]}`);
      const once = mentions.filter((mention) => team.replies(mention).length === 1).length;
      return { ms, once, calls: model.requests.length };
    });
  } finally {
    await model.close();
  }
}

export const burst: Row = async function* (bench) {
  const size = bench.scaled(500);
  const work = `${size} mentions at once, a model that takes 2 s a call, two workers`;
  if (!POSTGRES_URL || !REDIS_URL) {
    yield { work, measured: "skipped: it needs TEST_DATABASE_URL and TEST_REDIS_URL, which .ci/with-servers sets" };
    return;
  }
  const questions = await bench.questions();
  const texts = Array.from({ length: size }, (_, i) => questions[i % questions.length] as string);
  const databases = `footnote_bench_${process.pid}`;
  process.env.KB_TEST_DATABASES = databases;
  try {
    const one = await answerAtOnce(texts, 1, await serverStore(bench));
    const two = await answerAtOnce(texts, 2, await serverStore(bench));
    yield {
      work,
      measured: `${duration(two.ms)}, ${two.calls} calls; one worker: ${duration(one.ms)}, ${one.calls} calls`,
      verdict: atLeast(one.ms / two.ms, 1.7),
    };
    yield {
      work: "those that got exactly one reply",
      measured: `${two.once}; one worker: ${one.once}`,
      verdict: exactly(Math.min(one.once, two.once), size),
    };
  } finally {
    await dropDatabases(`${databases}_`);
  }
};
