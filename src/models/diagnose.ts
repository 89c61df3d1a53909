import { z } from "zod";
import type { Config } from "../config/schema.ts";
import { diagnose } from "../runtime/diagnose.ts";
import type { Diagnosis } from "../runtime/diagnosis.ts";
import type { Models } from "./models.ts";

const LOCAL_FIX = "It downloads from huggingface.co on first use. With no way there, name a folder that holds it in";
const PROBE = {
  name: "doctor",
  system: "You are checking a connection.",
  prompt: "Set ok to true.",
  schema: z.object({ ok: z.boolean() }),
  maxTokens: 50,
};

/** Gives each model one small task, which also downloads a local one. */
export async function diagnoseModels({ llm, embedder, reranker }: Models, config: Config): Promise<Diagnosis[]> {
  const embeddingsFix =
    config.embeddings.provider === "local"
      ? `${LOCAL_FIX} KB_EMBEDDINGS_MODEL.`
      : "Check KB_EMBEDDINGS_MODEL, KB_EMBEDDINGS_BASE_URL and the key.";
  return [
    llm
      ? await works("Language model", llm.id, () => llm.generate(PROBE), "Correct the key, model or URL with kb init.")
      : absent(
          "Language model",
          "answers are quoted from the sources",
          "For written answers, choose one with kb init.",
        ),
    embedder
      ? await works("Embeddings", embedder.id, () => embedder.embed(["ping"], "question"), embeddingsFix)
      : absent("Embeddings", "search is by keyword only", "Set KB_EMBEDDINGS=local."),
    reranker
      ? await works("Reranker", reranker.id, () => reranker.score("ping", ["pong"]), `${LOCAL_FIX} KB_RERANKER_MODEL.`)
      : absent("Reranker", "passages are chosen less well", "Set KB_RERANKER=local."),
  ];
}

function works(name: string, id: string, task: () => Promise<unknown>, fix: string): Promise<Diagnosis> {
  return diagnose(name, () => task().then(() => ({ state: "ok", detail: `${id} works.` })), fix);
}

function absent(name: string, consequence: string, fix: string): Diagnosis {
  return { name, state: "warning", detail: `None, so ${consequence}.`, fix };
}
