import type { Config } from "../config/schema.ts";

/** A prompt, opened with whose assistant the model is. */
export function introduced<Prompt extends { system: string }>(prompt: Prompt, { name, domain }: Config["bot"]): Prompt {
  const opening = `You are ${name}, which answers a team's questions from its own documents${domain ? ` about ${domain}` : ""}.`;
  return { ...prompt, system: `${opening}\n\n${prompt.system}` };
}
