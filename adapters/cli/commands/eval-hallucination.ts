import { Option } from "commander";
import { KbError } from "../../../src/errors.ts";
import type { TrendRequest } from "../../../src/evals/hallucination/trends.ts";
import { type DefineCommand, positiveInteger, withApp } from "../command.ts";
import type { HallucinationOptions } from "../hallucination.ts";

const DAY_MS = 86_400_000;

export const define: DefineCommand = (program, terminal) => {
  const command = program
    .command("hallucination")
    .description("score how likely any model's output is to be made up, claim by claim")
    .option("--output <text>", "the text to check")
    .option("--prompt <text>", "what the model was asked")
    .option("--reference <text>", "a text that the output should rest on")
    .addOption(new Option("--reference-file <file>", "the same, from a document").conflicts("reference"))
    .option("--model <name>", "the model that wrote it, for trends")
    .option("--prompt-version <name>", "the version of its prompt, for trends")
    .option("--batch <file>", "CSV, JSON or JSON Lines of id, prompt, output, reference, model, prompt_version")
    .addOption(new Option("--csv <file>", "also write the batch's results to a CSV file").conflicts("output"))
    .addOption(new Option("--audience <who>", "use only the knowledge that they may see").choices(["public", "team"]))
    .option("--no-store", "keep no report")
    // Commander would take `trends --model X` for an option of this command, and drop it in silence.
    .hook("preSubcommand", (group, subcommand) => {
      const stray = group.options.find((option) => group.getOptionValueSource(option.attributeName()) === "cli");
      if (stray) throw new KbError("usage", `${stray.long} is for checking an output, not for ${subcommand.name()}.`);
    })
    .action(async (options: HallucinationOptions) => {
      const { checkOutputs } = await import("../hallucination.ts");
      await checkOutputs(terminal, options);
    });
  for (const subcommand of [list, show, trends]) subcommand(command, terminal);
};

const list: DefineCommand = (program, terminal) =>
  program
    .command("list")
    .description("list the stored reports, newest first")
    .option("--flagged", "only those that were flagged")
    .option("--limit <n>", "how many", positiveInteger, 20)
    .action(async (request: { flagged?: boolean; limit: number }) => {
      const { AS_OPERATOR, listReports } = await import("../../../src/evals/hallucination/stored.ts");
      const { showBriefly } = await import("../show-hallucination.ts");
      await withApp(terminal, async ({ db }) => {
        const { items } = await listReports(db, AS_OPERATOR, request);
        for (const report of items) terminal.print(report, () => showBriefly(report.reportId, report));
        if (items.length === 0) terminal.say("There are no such reports.");
      });
    });

const show: DefineCommand = (program, terminal) =>
  program
    .command("show <number>")
    .description("show a stored report")
    .action(async (reportId: string) => {
      const { AS_OPERATOR, findReport } = await import("../../../src/evals/hallucination/stored.ts");
      const { showReport } = await import("../show-hallucination.ts");
      await withApp(terminal, async ({ db }) => {
        const report = await findReport(db, AS_OPERATOR, reportId);
        terminal.print(report, () => showReport(report));
      });
    });

const trends: DefineCommand = (program, terminal) =>
  program
    .command("trends")
    .description("show the risk over time, by model and prompt version")
    .option("--days <n>", "how far back", positiveInteger, 90)
    .addOption(new Option("--by <step>", "the span of a row").choices(["day", "week", "month", "all"]).default("week"))
    .action(async ({ days, by }: { days: number; by: TrendRequest["step"] }) => {
      const { hallucinationTrends } = await import("../../../src/evals/hallucination/trends.ts");
      const { showTrends } = await import("../show-hallucination.ts");
      await withApp(terminal, async ({ db, config }) => {
        const since = new Date(Math.max(0, Date.now() - days * DAY_MS));
        const rows = await hallucinationTrends(db, { since, step: by, timeZone: config.digest.timeZone });
        if (rows.length === 0) terminal.say(`There are no reports from the last ${days} days.`);
        else if (terminal.json) for (const row of rows) terminal.print(row, () => "");
        else terminal.print({}, () => showTrends(rows));
      });
    });
