import { missingSettings } from "../../config/requirements.ts";
import type { Config } from "../../config/schema.ts";
import { KbError } from "../../errors.ts";
import { LANGUAGE_PROVIDERS } from "../../models/language/providers.ts";
import type { Variant } from "./variant.ts";

type Llm = Config["llm"];

const FREE = { inputPrice: 0, outputPrice: 0 };

/** Such as `openai/gpt-6.2-sol`, or `none`. */
export function modelId({ provider, model }: Pick<Llm, "provider" | "model">): string {
  return provider === "none" ? provider : `${provider}/${model ?? LANGUAGE_PROVIDERS[provider].defaultModel}`;
}

/** The configuration with a variant's language model. Throws if that model can't be reached with these settings. */
export function withModelOf(variant: Variant, config: Config): Config {
  const { llm: given } = config;
  const provider = variant.provider ?? given.provider;
  if (provider === "none" && variant.model) throw new KbError("usage", `Name the provider of ${variant.model} too.`);
  // The address was given for one provider, and must never be sent another's key. The prices were for one model.
  const shared = provider === given.provider ? given : undefined;
  const model = variant.model ?? shared?.model;
  const isSame = modelId({ provider, model }) === modelId(given);
  const known = isSame ? given : provider === "none" ? FREE : variant;
  const { inputPrice, outputPrice } = variant.inputPrice === undefined ? known : variant;
  const llm = { ...given, provider, model, baseUrl: shared?.baseUrl };
  if (!isSame) {
    const [missing] = missingSettings({ ...config, llm }).filter((problem) => problem.includes("KB_LLM_PROVIDER"));
    if (missing) throw new KbError("config", `${missing} Add it with kb init.`);
  }
  return { ...config, llm: { ...llm, inputPrice, outputPrice } };
}
