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

/** Two servers may each have a model of one name. */
export function isSameModel(first: Llm, second: Llm): boolean {
  return modelId(first) === modelId(second) && first.baseUrl === second.baseUrl;
}

/**
 * The configuration with a variant's language model. `production` is what it leaves out, where a winner was shipped.
 * Throws if that model can't be reached with these settings.
 */
export function withModelOf(variant: Variant, config: Config, production: Llm = config.llm): Config {
  const provider = variant.provider ?? production.provider;
  if (provider === "none" && variant.model) throw new KbError("usage", `Name the provider of ${variant.model} too.`);
  // An address was given for one provider, and must never be sent another's key.
  const shared = [production, config.llm].find((llm) => llm.provider === provider);
  const ownUrl = config.llm.provider === provider ? config.llm.baseUrl : undefined;
  const wantedUrl = variant.baseUrl ?? shared?.baseUrl;
  const isElsewhere = wantedUrl?.replace(/\/+$/, "") !== ownUrl?.replace(/\/+$/, "");
  const baseUrl = isElsewhere ? wantedUrl : ownUrl;
  const llm = { ...config.llm, provider, model: variant.model ?? shared?.model, baseUrl };
  const secrets = isElsewhere ? { ...config.secrets, [provider]: undefined } : config.secrets;

  // Prices were given for one model.
  const known = shared && isSameModel(llm, shared) ? shared : undefined;
  if (!known) {
    const [missing] = missingSettings({ ...config, llm }).filter((problem) => problem.includes("KB_LLM_PROVIDER"));
    const advice = provider === "compatible" ? "Or give the variant a baseUrl and a model." : "Add it with kb init.";
    if (missing) throw new KbError("config", `${missing} ${advice}`);
  }
  const unstated = known ?? (provider === "none" ? FREE : variant);
  const { inputPrice, outputPrice } = variant.inputPrice === undefined ? unstated : variant;
  return { ...config, secrets, llm: { ...llm, inputPrice, outputPrice } };
}
