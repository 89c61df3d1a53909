import { withModelOf } from "../../../src/answer/variants/model.ts";
import type { App } from "../../../src/app.ts";
import { PROVIDERS } from "../../../src/config/schema.ts";
import { KbError } from "../../../src/errors.ts";
import { createLanguageModel } from "../../../src/models/language/providers.ts";

/** `choice` is a provider, a model of the configured provider, or a provider and then a model. */
export function withModel(app: App, choice: string): App {
  const [first = "", second] = choice.split(/\s+/);
  const named = PROVIDERS.find((provider) => provider === first.toLowerCase());
  const provider = named ?? app.config.llm.provider;
  if (!named && (second || provider === "none")) {
    throw new KbError("usage", `Name a provider first: one of ${PROVIDERS.join(", ")}.`);
  }
  const config = withModelOf({ provider, model: named ? second : first }, app.config);
  return { ...app, config, models: { ...app.models, llm: createLanguageModel(config) } };
}
