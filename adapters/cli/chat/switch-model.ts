import type { App } from "../../../src/app.ts";
import { missingSettings } from "../../../src/config/requirements.ts";
import { type Config, PROVIDERS } from "../../../src/config/schema.ts";
import { KbError } from "../../../src/errors.ts";
import { createLanguageModel } from "../../../src/models/language/providers.ts";

/** `choice` is a provider, a model of the configured provider, or a provider and then a model. */
export function withModel(app: App, choice: string): App {
  const [first = "", second] = choice.split(/\s+/);
  const named = PROVIDERS.find((provider) => provider === first.toLowerCase());
  const configured = app.config.llm;
  const provider = named ?? configured.provider;
  if (!named && (second || provider === "none")) {
    throw new KbError("usage", `Name a provider first: one of ${PROVIDERS.join(", ")}.`);
  }
  const model = named ? second : first;
  if (provider === configured.provider && !model) return app;
  // The address was given for one provider, and must never be sent another's key. The prices were for one model.
  const baseUrl = provider === configured.provider ? configured.baseUrl : undefined;
  const llm = { ...configured, provider, model, baseUrl, inputPrice: undefined, outputPrice: undefined };
  const config: Config = { ...app.config, llm };
  const [missing] = missingSettings(config);
  if (missing) throw new KbError("config", `${missing} Add it with kb init.`);
  return { ...app, config, models: { ...app.models, llm: createLanguageModel(config) } };
}
