import type { Command, CommanderError } from "commander";
import { KbError } from "../../src/errors.ts";

const pathOf = (command: Command): string =>
  [command.parent && pathOf(command.parent), command.name()].join(" ").trim();

/** Has a wrong use of this command, or of one below it, fail with a usage error that points to its own help. */
export function explainMistakes(command: Command): void {
  const mistake = (message: string): KbError => new KbError("usage", `${message}\nSee ${pathOf(command)} --help.`);
  const choices = `Choose from: ${command.commands.map((one) => one.name()).join(", ")}.`;
  command.exitOverride((error: CommanderError) => {
    if (error.exitCode === 0) throw error;
    throw mistake(error.code === "commander.help" ? "A command is needed." : error.message.replace(/^error: /, ""));
  });
  // Commander hands a misspelt command to the group's default one, which then complains of too many arguments.
  command.hook("preSubcommand", ({ args: [word] }, chosen) => {
    if (word && !word.startsWith("-") && ![chosen.name(), ...chosen.aliases()].includes(word))
      throw mistake(`unknown command '${word}'. ${choices}`);
  });
  for (const below of command.commands) explainMistakes(below);
}
