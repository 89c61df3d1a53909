// What answers a question, in layers: the configuration, then a shipped winner and the active prompts, then a variant.
import type { Config } from "../../config/schema.ts";
import { KbError } from "../../errors.ts";
import { createLanguageModel } from "../../models/language/providers.ts";
import { promptsToUse } from "../prompts/versions.ts";
import { type AnswerDeps, DEFAULT_TUNING, type Tuning } from "../work.ts";
import type { Arm } from "./assign.ts";
import { isSameModel, modelId, withModelOf } from "./model.ts";
import { lastShipment } from "./shipped.ts";
import { namesModel, type Variant } from "./variant.ts";

export type SetUp = AnswerDeps & { tuning: Tuning };

/** Throws a `KbError` for a variant that names what isn't there: a key, a version of the prompts, a local model. */
export async function setUp(deps: AnswerDeps, variant: Variant = {}): Promise<SetUp> {
  requireLocalModels(variant, deps);
  const [production, prompts] = await Promise.all([shipped(deps), promptsToUse(deps.db, variant.prompts)]);
  const config = withModelOf(variant, deps.config, production.config.llm);
  const {
    reranker = production.variant.reranker ?? true,
    vectors = production.variant.vectors ?? true,
    passages = production.variant.passages ?? DEFAULT_TUNING.passages,
  } = variant;
  return {
    ...deps,
    config,
    models: { ...deps.models, llm: languageModel(config, deps), reranker: reranker ? deps.models.reranker : undefined },
    tuning: { ...DEFAULT_TUNING, prompts, passages, vectors },
  };
}

/** An asker didn't choose their arm. If this process can't set it up they get production, and the fault counts against it. */
export async function setUpArm(deps: AnswerDeps, { name, variant }: Arm): Promise<{ parts: SetUp; fault?: string }> {
  try {
    return { parts: await setUp(deps, variant) };
  } catch (error) {
    if (!(error instanceof KbError)) throw error;
    deps.notices.once(`variant/${name}`, `The experiment's variant ${name} can't be used. ${error.message}`);
    return { parts: await setUp(deps), fault: error.message };
  }
}

/** The variant with nothing left to production, so that it answers the same whatever is shipped or activated later. */
export async function pinVariant(deps: AnswerDeps, variant: Variant = {}): Promise<Variant & { prompts: string }> {
  const { config, models, tuning } = await setUp(deps, variant);
  const { provider, baseUrl, inputPrice, outputPrice } = config.llm;
  return {
    provider,
    model: provider === "none" ? undefined : modelId(config.llm).slice(provider.length + 1),
    // The configured address may hold a password.
    baseUrl: baseUrl === deps.config.llm.baseUrl && provider === deps.config.llm.provider ? undefined : baseUrl,
    inputPrice,
    outputPrice,
    prompts: tuning.prompts.version,
    reranker: models.reranker !== undefined,
    vectors: tuning.vectors && models.embedder !== undefined,
    passages: tuning.passages,
  };
}

async function shipped({ db, config, notices }: AnswerDeps): Promise<{ config: Config; variant: Variant }> {
  const { variant = {}, configuredModel } = (await lastShipment(db)) ?? {};
  if (!namesModel(variant) || configuredModel !== modelId(config.llm)) return { config, variant };
  try {
    return { config: withModelOf(variant, config), variant };
  } catch (error) {
    if (!(error instanceof KbError)) throw error;
    notices.once("shipped", `The model that an experiment shipped is not used. ${error.message}`);
    return { config, variant };
  }
}

function languageModel(config: Config, deps: AnswerDeps): AnswerDeps["models"]["llm"] {
  if (isSameModel(config.llm, deps.config.llm)) return deps.models.llm;
  const model = createLanguageModel(config);
  return model && deps.ration ? deps.ration(model, config.llm) : model;
}

function requireLocalModels({ reranker, vectors }: Variant, { models }: AnswerDeps): void {
  if (reranker && !models.reranker) {
    throw new KbError("config", "A variant asks for the reranker, and there is none. Set KB_RERANKER to local.");
  }
  if (vectors && !models.embedder) {
    throw new KbError("config", "A variant asks for vectors, and there are none. Set KB_EMBEDDINGS to local.");
  }
}
