import { KbError } from "../../../src/errors.ts";
import type { TextMetric } from "../../../src/evals/metrics/text.ts";
import type { DefineCommand } from "../command.ts";

interface Options {
  answer?: string;
  reference?: string;
  batch?: string;
}

const LABELS: Record<TextMetric, string> = {
  exactMatch: "Exact match",
  f1: "Token F1",
  bleu: "BLEU",
  rouge1: "ROUGE-1",
  rouge2: "ROUGE-2",
  rougeL: "ROUGE-L",
  meteor: "METEOR",
  wer: "Word error rate",
};

export const define: DefineCommand = (program, terminal) =>
  program
    .command("text")
    .description("score an answer's words against a reference: F1, BLEU, ROUGE, METEOR and more")
    .option("--answer <text>", "the text to score")
    .option("--reference <text>", "what it should have said")
    .option("--batch <file>", "JSON Lines of id, answer, reference")
    .action(async ({ answer, reference, batch }: Options) => {
      const { escapesRouge, textPairSchema, wireTextScores } = await import("../../../src/evals/metrics/wire.ts");
      const { prepareRequests } = await import("../batch.ts");
      const { columns } = await import("../layout.ts");

      if ((answer === undefined) !== (reference === undefined)) {
        throw new KbError("usage", "--answer TEXT and --reference TEXT go together. Give both, or --batch FILE.");
      }
      const each = await prepareRequests(terminal, {
        single: answer === undefined ? undefined : { answer, reference },
        batch,
        needs: "--answer TEXT with --reference TEXT",
        schema: textPairSchema,
      });
      await each(async (pair) => {
        if (escapesRouge(pair.reference ?? "")) {
          terminal.notices.once("rouge", "ROUGE reads only a to z and digits, so it says little about other scripts.");
        }
        const scores = wireTextScores(pair);
        const row = (name: TextMetric): string[] => [LABELS[name], scores[name]?.toFixed(4) ?? "not computed"];
        return { data: scores, show: () => columns((Object.keys(LABELS) as TextMetric[]).map(row)) };
      });
    });
