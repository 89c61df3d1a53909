import { KbError } from "../../../src/errors.ts";
import { currentConfig } from "../command.ts";
import type { Terminal } from "../terminal.ts";
import { interview } from "./interview.ts";
import { pipedPrompts, terminalPrompts } from "./prompts.ts";
import { openSettings } from "./settings.ts";

/** Nothing is written until the last question has been answered. */
export async function init(folder: string, terminal: Terminal): Promise<void> {
  const settings = await openSettings(folder);
  const prompts = process.stdin.isTTY ? terminalPrompts : await pipedPrompts(process.stdin);
  await interview(settings, prompts, terminal.say).catch((error) => {
    throw error.name === "ExitPromptError" ? new KbError("usage", "Stopped. Nothing was changed.") : error;
  });

  const { saved, warnings } = await settings.save();
  terminal.print({ saved, warnings }, () =>
    ["", saved.length > 0 ? `Saved ${saved.join(" and ")}.` : "Nothing needed to change.", ...warnings].join("\n"),
  );
  // Reports any mistake among the settings that weren't asked about.
  await currentConfig();
  terminal.say("Next: kb doctor checks it all, kb ingest PATH adds your documents, and kb start runs the bot.");
}
