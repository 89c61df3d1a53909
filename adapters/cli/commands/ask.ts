import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("ask")
    .description("answer a question, with citations")
    .argument("[question...]")
    .option("--document <name>", "answer from this document only")
    .option("--web", "also search Wikipedia and Semantic Scholar")
    .option("--batch <file>", "JSON Lines of id, question, history, document")
    .action(async (words: string[], options: { document?: string; web?: boolean; batch?: string }) => {
      const { OPERATOR } = await import("../../../src/access/audience.ts");
      const { answer } = await import("../../../src/answer/answer.ts");
      const { answerJson, questionSchema } = await import("../../../src/answer/wire.ts");
      const { prepareRequests } = await import("../batch.ts");
      const { showAnswer } = await import("../show-answer.ts");

      const single = words.length > 0 ? { question: words.join(" ") } : undefined;
      const each = await prepareRequests(terminal, {
        single,
        batch: options.batch,
        needs: "a question",
        schema: questionSchema,
      });
      await withApp(terminal, (app) =>
        each(async ({ question, history, document = options.document }) => {
          const asked = {
            text: question,
            history,
            document,
            web: options.web,
            audience: OPERATOR,
            origin: { surface: "cli" },
          };
          const result = await answer(asked, app);
          return { data: answerJson(result), show: () => showAnswer(result) };
        }),
      );
    });
