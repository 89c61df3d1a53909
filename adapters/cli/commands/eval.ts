import type { DefineCommand } from "../command.ts";
import { define as hallucination } from "./eval-hallucination.ts";
import { define as runs } from "./eval-runs.ts";
import { define as text } from "./eval-text.ts";

const SUBCOMMANDS: DefineCommand[] = [runs, text, hallucination];

export const define: DefineCommand = (program, terminal) => {
  const group = program.command("eval").description("measure answers against a dataset, and compare runs");
  for (const subcommand of SUBCOMMANDS) subcommand(group, terminal);
};
