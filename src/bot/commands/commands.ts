import { isAtLeast, requireRole } from "../../access/roles.ts";
import { KbError } from "../../errors.ts";
import { truncate } from "../../text/clean.ts";
import { bold, type Card, code, lines, text } from "../cards/card.ts";
import type { Context } from "../context.ts";
import type { CommandEvent } from "../events.ts";
import { QUALITY_COMMANDS } from "../quality/quality.ts";
import { askCommand } from "./ask.ts";
import { channelCommand } from "./channel.ts";
import { collectionCommand } from "./collection.ts";
import type { Command } from "./command.ts";
import { ingestCommand } from "./ingest.ts";
import { listCommand } from "./list.ts";
import { loginCommand } from "./login.ts";
import { removeCommand } from "./remove.ts";
import { sourcesCommand } from "./sources.ts";
import { statusCommand } from "./status.ts";

const helpCommand: Command = {
  name: "help",
  description: "Show how to use the bot",
  options: [],
  role: "guest",
  run: async (_event, context) => helpCard(context),
};

export const COMMANDS: Command[] = [
  askCommand,
  ingestCommand,
  listCommand,
  removeCommand,
  sourcesCommand,
  statusCommand,
  loginCommand,
  channelCommand,
  collectionCommand,
  ...QUALITY_COMMANDS,
  helpCommand,
];

export async function runCommand(event: CommandEvent, context: Context): Promise<Card | undefined> {
  const command = COMMANDS.find(({ name }) => name === event.name);
  if (!command) {
    return { body: [text("There is no command ", code(truncate(event.name, 40)), "."), ...helpCard(context).body] };
  }
  requireRole(context.role, command.role, `use /kb ${command.name}`);
  const options = { ...event.options };
  for (const { name, required, choices } of command.options) {
    if (required && !options[name]) throw new KbError("usage", `The ${name} is missing. Use: ${usageOf(command)}`);
    const value = options[name]?.toLowerCase();
    if (!choices || value === undefined) continue;
    if (!choices.includes(value))
      throw new KbError("usage", `${name} must be ${choices.join(" or ")}. Use: ${usageOf(command)}`);
    options[name] = value;
  }
  return command.run({ ...event, options }, context);
}

/** Reads a command that was typed as text, such as `channel experts: <@U1> <@U2> web: on`. */
export function parseCommand(typed: string): Pick<CommandEvent, "name" | "options"> {
  const [, word = "", rest = ""] = /^(\S*)\s*(.*)$/s.exec(typed.trim()) ?? [];
  const name = word.toLowerCase() || "help";
  const names = COMMANDS.find((command) => command.name === name)?.options.map((option) => option.name) ?? [];
  const [first] = names;
  if (!first) return { name, options: {} };
  // A lone option takes all of the text, whatever colons are in it.
  const [unnamed = "", ...named] =
    names.length === 1 ? [rest] : rest.split(new RegExp(`(?<!\\S)(${names.join("|")})[:=]`, "i"));
  const options: Record<string, string> = unnamed.trim() ? { [first]: unnamed.trim() } : {};
  for (let i = 0; i < named.length; i += 2) options[named[i]?.toLowerCase() ?? first] = named[i + 1]?.trim() ?? "";
  return { name, options };
}

function usageOf({ name, options }: Command): string {
  const words = options.map((option, i) => {
    if (option.required && i === 0) return option.name.toUpperCase();
    const pair = `${option.name}:${option.choices?.join("|") ?? "…"}`;
    return option.required ? pair : `[${pair}]`;
  });
  return ["/kb", name, ...words].join(" ");
}

export function helpCard({ app, role }: Context): Card {
  const { name, domain } = app.config.bot;
  const commands = COMMANDS.filter((command) => isAtLeast(role, command.role));
  return {
    body: [
      text(
        bold(name),
        ` answers from your team's documents and spreadsheets${domain ? ` about ${domain}` : ""}, and shows its sources.`,
      ),
      text(
        "Mention me with a question, or send me a DM. Follow up in the thread, and attach a file to ask about it. 👍 and 👎 tell the team how I did.",
      ),
      lines(...commands.map((command) => [code(usageOf(command)), ` ${command.description}`])),
    ],
  };
}
