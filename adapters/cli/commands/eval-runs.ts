import { type Command, InvalidArgumentError, Option } from "commander";
import { FORMAT_NAMES, formatOfFile, REPORT_FORMATS } from "../../../src/evals/reports/formats.ts";
import { type DefineCommand, positiveInteger } from "../command.ts";
import type { Output } from "../eval/output.ts";
import type { ListOptions, RunFlags } from "../eval/runs.ts";

const EXTENSIONS = FORMAT_NAMES.map((format) => `.${REPORT_FORMATS[format].extension}`).join(", ");
const LISTED = 20;

function reportFile(path: string, earlier: string[] = []): string[] {
  if (formatOfFile(path)) return [...earlier, path];
  throw new InvalidArgumentError(`Its name must end in one of ${EXTENSIONS}.`);
}

function withOutput(command: Command): Command {
  return command
    .addOption(new Option("--format <format>", "what to print").choices(["table", ...FORMAT_NAMES]).conflicts("json"))
    .option(
      "-o, --output <file>",
      `also write a report, by its extension: ${EXTENSIONS} (can be repeated)`,
      reportFile,
    );
}

export const define: DefineCommand = (group, terminal) => {
  const runs = (): Promise<typeof import("../eval/runs.ts")> => import("../eval/runs.ts");

  withOutput(group.command("run"))
    .description("answer and score a suite's cases; its gates set the exit status")
    .argument("<suite>", "a YAML file")
    .option("--name <name>", "a name for the run, such as baseline")
    .option("--resume", "go on with the last run of this suite, if it was interrupted or had errors")
    .option("--concurrency <n>", "how many cases at once", positiveInteger)
    .action(async (path: string, options: RunFlags) => (await runs()).run(path, options, terminal));
  group
    .command("list")
    .description("list the runs, newest first")
    .option("--suite <name>", "only those of this suite")
    .option("--limit <n>", "how many", positiveInteger, LISTED)
    .action(async (options: ListOptions) => (await runs()).list(options, terminal));
  withOutput(group.command("show"))
    .alias("report")
    .description("show a run, or write its reports")
    .argument("[run]", "its number or name", "latest")
    .action(async (run: string, options: Output) => (await runs()).show(run, options, terminal));
  withOutput(group.command("compare"))
    .description("show the paired differences of B from A, and the cases that changed")
    .argument("<a>", "a run's number, name or JSON report, and perhaps :variant")
    .argument("[b]", "another; by default, the next variant of A")
    .action(async (a: string, b: string | undefined, options: Output) =>
      (await runs()).compareRuns(a, b, options, terminal),
    );
  group
    .command("remove")
    .description("delete runs")
    .argument("<run...>", "their numbers or names")
    .action(async (references: string[]) => (await runs()).remove(references, terminal));
};
