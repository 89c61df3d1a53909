import { PROVIDERS } from "../../config/fields.ts";
import type { Config, Provider } from "../../config/schema.ts";
import { modelId } from "./model.ts";

export interface ModelOnOffer {
  provider: Provider;
  id: string;
}

/** What a question can be put to besides the configured model: each provider that has a key, and none at all. */
export function otherModels({ llm, secrets }: Config): ModelOnOffer[] {
  // A compatible server has no default model or address, so it is only ever the configured one.
  const isReady = (provider: Provider): boolean =>
    provider === "none" || (provider !== "compatible" && secrets[provider] !== undefined);
  return PROVIDERS.filter((provider) => provider !== llm.provider && isReady(provider)).map((provider) => ({
    provider,
    id: modelId({ provider, model: undefined }),
  }));
}
