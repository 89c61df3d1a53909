import colors from "picocolors";
import { KbError } from "../../../src/errors.ts";
import { oneLine } from "../../../src/text/clean.ts";
import type { TextReport } from "../../../src/verify/check-text.ts";
import { currentConfig, type DefineCommand } from "../command.ts";

interface Options {
  answer?: string;
  source?: string[];
  question?: string;
  batch?: string;
}

export const define: DefineCommand = (program, terminal) =>
  program
    .command("check")
    .description("check a text against its sources, claim by claim")
    .option("--answer <text>", "the text to check; a [n] mark in it points at the nth source")
    .option("--source <file...>", "the files that it should rest on")
    .option("--question <text>", "the question that it answers")
    .option("--batch <file>", "JSON Lines of id, question, contexts, answer")
    .action(async ({ answer, source = [], question, batch }: Options) => {
      const { createModels } = await import("../../../src/models/models.ts");
      const { checkText } = await import("../../../src/verify/check-text.ts");
      const { checkRequestSchema } = await import("../../../src/verify/wire.ts");
      const { prepareRequests } = await import("../batch.ts");
      const { readSources } = await import("../read-sources.ts");

      if ((answer === undefined) !== (source.length === 0)) {
        throw new KbError("usage", "--answer TEXT and --source FILE go together. Give both, or --batch FILE.");
      }
      const config = await currentConfig();
      const each = await prepareRequests(terminal, {
        single: answer === undefined ? undefined : { answer, question, contexts: await readSources(source, config) },
        batch,
        needs: "--answer TEXT with --source FILE",
        schema: checkRequestSchema,
      });
      const models = createModels(config, terminal.notices);
      try {
        await each(async ({ contexts, ...text }) => {
          const report = await checkText({ ...text, sources: contexts }, { models, notices: terminal.notices });
          return { data: report, show: () => showReport(report) };
        });
      } finally {
        models.close();
      }
    });

function showReport({ supported, score, audited, claims }: TextReport): string {
  if (claims.length === 0) return "The text states nothing that could be checked.";
  const lines = claims.map(({ text, supported, reason }) =>
    supported ? `${colors.green("✓")} ${text}` : `${colors.red("✗")} ${text}\n  ${colors.dim(oneLine(reason))}`,
  );
  const how = audited ? "free checks and an audit" : "free checks only";
  return `${lines.join("\n")}\n\n${supported ? "Supported" : "Not supported"} (score ${score.toFixed(2)}, ${how})`;
}
