import { readdir } from "node:fs/promises";
import { Command, CommanderError } from "commander";
import { KbError } from "../../src/errors.ts";
import { version } from "../../src/runtime/package.ts";
import type { DefineCommand } from "./command.ts";
import { createTerminal } from "./terminal.ts";

async function commands(): Promise<DefineCommand[]> {
  const folder = new URL("commands/", import.meta.url);
  const files = (await readdir(folder)).filter((file) => file.endsWith(".js")).sort();
  return Promise.all(files.map(async (file) => (await import(new URL(file, folder).href)).define));
}

/** Runs one command line, and gives its exit status. */
export async function run(args: string[]): Promise<number> {
  const terminal = createTerminal({ json: args.includes("--json") });
  const program = new Command("kb")
    .description("Answers from your documents and spreadsheets, with a checked citation for every claim.")
    .version(version)
    .option("--json", "print one JSON object a line")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  for (const define of await commands()) define(program, terminal);

  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) terminal.fail(error);
    else if (error.code === "commander.help") return error.exitCode && 2;
    else if (error.exitCode !== 0)
      terminal.fail(new KbError("usage", `${error.message.replace(/^error: /, "")}\nSee kb --help.`));
  }
  return terminal.exitStatus();
}
