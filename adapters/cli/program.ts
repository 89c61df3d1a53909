import { Command, CommanderError } from "commander";
import { version } from "../../src/runtime/package.ts";
import type { DefineCommand } from "./command.ts";
import { define as alerts } from "./commands/alerts.ts";
import { define as ask } from "./commands/ask.ts";
import { define as backup } from "./commands/backup.ts";
import { define as chat } from "./commands/chat.ts";
import { define as check } from "./commands/check.ts";
import { define as digest } from "./commands/digest.ts";
import { define as doctor } from "./commands/doctor.ts";
import { define as evaluate } from "./commands/eval.ts";
import { define as experiment } from "./commands/experiment.ts";
import { define as facts } from "./commands/facts.ts";
import { define as forget } from "./commands/forget.ts";
import { define as gaps } from "./commands/gaps.ts";
import { define as ingest } from "./commands/ingest.ts";
import { define as init } from "./commands/init.ts";
import { define as inspect } from "./commands/inspect.ts";
import { define as list } from "./commands/list.ts";
import { define as login } from "./commands/login.ts";
import { define as mcp } from "./commands/mcp.ts";
import { define as prompts } from "./commands/prompts.ts";
import { define as remove } from "./commands/remove.ts";
import { define as restore } from "./commands/restore.ts";
import { define as review } from "./commands/review.ts";
import { define as search } from "./commands/search.ts";
import { define as serve } from "./commands/serve.ts";
import { define as source } from "./commands/source.ts";
import { define as sql } from "./commands/sql.ts";
import { define as start } from "./commands/start.ts";
import { define as token } from "./commands/token.ts";
import { define as vote } from "./commands/vote.ts";
import { createTerminal } from "./terminal.ts";
import { explainMistakes } from "./usage.ts";

const COMMANDS: Record<string, DefineCommand[]> = {
  "Set up and run:": [start, init, doctor, serve, backup, restore],
  "Access:": [login, token, mcp],
  "Documents:": [ingest, list, remove, source, inspect],
  "Questions:": [ask, chat, search, sql, check],
  "Quality:": [vote, review, facts, gaps, digest, alerts, evaluate, prompts, experiment, forget],
};

/** Runs one command line, and gives its exit status. */
export async function run(args: string[]): Promise<number> {
  const terminal = createTerminal({ json: args.includes("--json") });
  const program = new Command("kb")
    .description("Answers from your documents and spreadsheets, with a checked citation for every claim.")
    .version(version)
    .option("--json", "print one JSON object a line")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => {} })
    .helpCommand(false);
  for (const [heading, commands] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const define of commands) define(program, terminal);
  }
  explainMistakes(program);

  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    // What is left of Commander's is its way to stop after the help or the version.
    if (!(error instanceof CommanderError)) terminal.fail(error);
  }
  return terminal.exitStatus();
}
