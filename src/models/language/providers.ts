import type { Config, Provider } from "../../config/schema.ts";
import type { Completer, LanguageModel, ProviderSettings } from "./language-model.ts";
import { structuredModel } from "./structured-model.ts";

interface ProviderEntry {
  defaultModel?: string;
  defaultUrl?: string;
  /** Loads the SDK only when a question needs it. */
  connect(settings: ProviderSettings): Promise<Completer>;
}

const compatible: ProviderEntry["connect"] = async (settings) =>
  (await import("./openai.ts")).compatibleCompleter(settings);

export const LANGUAGE_PROVIDERS: Record<Exclude<Provider, "none">, ProviderEntry> = {
  openai: {
    defaultModel: "gpt-6.2-sol",
    connect: async (settings) => (await import("./openai.ts")).openAiCompleter(settings),
  },
  anthropic: {
    defaultModel: "claude-sonnet-5-5",
    connect: async (settings) => (await import("./anthropic.ts")).anthropicCompleter(settings),
  },
  gemini: {
    defaultModel: "gemini-3.8-flash",
    defaultUrl: "https://generativelanguage.googleapis.com/v1beta/openai/",
    connect: compatible,
  },
  compatible: { connect: compatible },
};

export function createLanguageModel({ llm, secrets }: Pick<Config, "llm" | "secrets">): LanguageModel | undefined {
  if (llm.provider === "none") return undefined;
  const { defaultModel, defaultUrl, connect } = LANGUAGE_PROVIDERS[llm.provider];
  const model = llm.model ?? defaultModel ?? "";
  const settings = { model, apiKey: secrets[llm.provider], baseUrl: llm.baseUrl ?? defaultUrl };
  return structuredModel(`${llm.provider}/${model}`, () => connect(settings), llm.timeoutSeconds);
}
