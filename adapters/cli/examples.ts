import { join } from "node:path";
import type { App } from "../../src/app.ts";
import type { Config } from "../../src/config/schema.ts";
import { packagePath } from "../../src/runtime/package.ts";
import { addFiles } from "./add-files.ts";
import type { Terminal } from "./terminal.ts";

export const EXAMPLE_QUESTIONS = [
  "How many vacation days do full-time employees get?",
  "How much can I spend on a hotel per night?",
  "What should I do if I lose my laptop?",
  "What is the total revenue by region?",
];

/** The same models and settings over a store of its own, so that invented documents never answer a real question. */
export function examplesConfig(config: Config): Config {
  const { dataDir, cacheDir } = config.store;
  return {
    ...config,
    bot: { ...config.bot, domain: "Larkspur Cycles, a maker of bicycles" },
    store: { dataDir: join(dataDir, "examples"), cacheDir },
  };
}

export async function loadExamples(app: App, terminal: Terminal): Promise<void> {
  await addFiles([packagePath("examples")], "team", app, terminal);
}
