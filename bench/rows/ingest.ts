import { cpSync } from "node:fs";
import type { App } from "../../src/app.ts";
import { modelFolder } from "../../src/models/local/download.ts";
import { DEFAULT_EMBEDDER } from "../../src/models/local/model-files.ts";
import { searchableText } from "../../src/search/passage.ts";
import { readPassages } from "../data/sample.ts";
import { runProgram, time } from "../kit/measure.ts";
import { runKb, withApp } from "../kit/product.ts";
import { atLeast, count, duration, type Row } from "../row.ts";

const FP32 = { "onnx/model.onnx": "759c3cd2b7fe7e93933ad23c4c9181b7396442a2ed746ec7c1d46192c469c46e" };

function fp32Model({ config, notices }: App): Promise<string> {
  const hub = { url: config.localModels.hubUrl ?? "https://huggingface.co", cacheDir: config.store.cacheDir, notices };
  return modelFolder({ name: DEFAULT_EMBEDDER, forms: [FP32], extras: [] }, hub);
}

export const ingest: Row = async function* (bench) {
  const env = { KB_DATA_DIR: bench.folder() };
  // Downloading the models and creating the empty database are paid once, whatever is ingested.
  const model = await withApp(env, async (app) => {
    await app.embedder.embed(["ready"], "background");
    return fp32Model(app);
  });
  const own = await time(() => runKb(["ingest", bench.documents], env));
  await bench.realStore(async (dataDir) => cpSync(env.KB_DATA_DIR, dataDir, { recursive: true }));

  const { passages, alone } = await withApp(env, async ({ db, embedder }) => {
    const texts = (await readPassages(db)).map((passage) => searchableText(passage.document, passage));
    await embedder.embed(texts.slice(0, 16), "background");
    return { passages: texts.length, alone: await time(() => embedder.embed(texts, "background")) };
  });
  yield {
    work: `kb ingest until all ${count(passages)} passages are embedded`,
    measured: `${duration(own)}; the int8 model alone, loaded, on the same cores: ${duration(alone)}`,
    verdict: atLeast((100 * alone) / own, 85, "%"),
  };

  const started = performance.now();
  const splits = Number(await runProgram("usual-script", bench.documents, model));
  const usual = performance.now() - started;
  yield {
    work: "the same",
    measured: `the usual script, on ${count(splits)} splits: ${duration(usual)}`,
    verdict: atLeast(usual / own, 3.5),
  };
};
