import colors from "picocolors";
import type { Hit } from "../../../src/search/passage.ts";
import { oneLine, truncate } from "../../../src/text/clean.ts";
import { type DefineCommand, positiveInteger, withApp } from "../command.ts";

const EXCERPT = 300;

export const define: DefineCommand = (program, terminal) =>
  program
    .command("search")
    .description("show the passages that best match a question")
    .argument("[question...]")
    .option("--limit <n>", "how many passages", positiveInteger, 10)
    .option("--batch <file>", "JSON Lines of id, question, history")
    .action(async (words: string[], { limit, batch }: { limit: number; batch?: string }) => {
      const { OPERATOR } = await import("../../../src/access/audience.ts");
      const { earlierQuestions } = await import("../../../src/answer/question.ts");
      const { questionSchema } = await import("../../../src/answer/wire.ts");
      const { hitJson } = await import("../../../src/search/wire.ts");
      const { search } = await import("../../../src/search/search.ts");
      const { prepareRequests } = await import("../batch.ts");

      const single = words.length > 0 ? { question: words.join(" ") } : undefined;
      const each = await prepareRequests(terminal, { single, batch, needs: "a question", schema: questionSchema });
      await withApp(terminal, (app) =>
        each(async ({ question, history, document }) => {
          const hits = await search(
            { text: question, earlier: earlierQuestions(history), document, audience: OPERATOR, limit },
            app,
          );
          return {
            data: { results: hits.map(hitJson) },
            show: () => hits.map(showHit).join("\n\n") || "Nothing matches.",
          };
        }),
      );
    });

function showHit({ document, page, headings, text, score }: Hit, i: number): string {
  const source = [document, page && `page ${page}`, headings.at(-1)].filter(Boolean).join(", ");
  return `${i + 1}. ${colors.cyan(source)} ${colors.dim(score.toFixed(2))}\n   ${truncate(oneLine(text), EXCERPT)}`;
}
