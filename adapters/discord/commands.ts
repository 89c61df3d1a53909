// The bot's commands, in the form in which Discord shows and checks them.
import {
  type APIApplicationCommandBasicOption,
  type APIApplicationCommandSubcommandOption,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  ApplicationIntegrationType,
  InteractionContextType,
  type REST,
  type RESTPutAPIApplicationCommandsJSONBody,
  Routes,
} from "discord.js";
import type { Command } from "../../src/bot/commands/command.ts";
import { COMMANDS } from "../../src/bot/commands/commands.ts";

// An option holds one file. This is as many as a message holds.
const MOST_FILES = 10;

function definitions(): RESTPutAPIApplicationCommandsJSONBody {
  return [
    {
      type: ApplicationCommandType.ChatInput,
      name: "kb",
      description: "Ask and manage the team's knowledge base",
      options: COMMANDS.map(subcommand),
    },
    { type: ApplicationCommandType.Message, name: "Save to knowledge base" },
  ];
}

function subcommand({ name, description, options, takesFiles }: Command): APIApplicationCommandSubcommandOption {
  const texts = options.map(
    ({ choices, ...option }): APIApplicationCommandBasicOption => ({
      ...option,
      type: ApplicationCommandOptionType.String,
      choices: choices?.map((choice) => ({ name: choice, value: choice })),
    }),
  );
  const files = Array.from(
    { length: takesFiles ? MOST_FILES : 0 },
    (_, i): APIApplicationCommandBasicOption => ({
      type: ApplicationCommandOptionType.Attachment,
      name: i === 0 ? "file" : `file${i + 1}`,
      description: i === 0 ? "A document or a spreadsheet" : "Another file",
    }),
  );
  const required = texts.filter((option) => option.required);
  const optional = texts.filter((option) => !option.required);
  return {
    type: ApplicationCommandOptionType.Subcommand,
    name,
    description,
    options: [...required, ...files.slice(0, 1), ...optional, ...files.slice(1)],
  };
}

/** A server's own commands appear at once, and in no server that is not allowed. */
export async function registerInGuild(rest: REST, application: string, guild: string): Promise<void> {
  await rest.put(Routes.applicationGuildCommands(application, guild), { body: definitions() });
}

/** Only global commands reach DMs. These are for DMs alone, or a server would list each command twice. */
export async function registerInDms(rest: REST, application: string): Promise<void> {
  const body = definitions().map((command) => ({
    ...command,
    contexts: [InteractionContextType.BotDM],
    integration_types: [ApplicationIntegrationType.GuildInstall],
  }));
  await rest.put(Routes.applicationCommands(application), { body });
}
