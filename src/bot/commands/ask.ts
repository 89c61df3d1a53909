import { privateAudience } from "../audiences.ts";
import { answerCard } from "../cards/answer-card.ts";
import { quotation } from "../cards/card.ts";
import { sourceLinks } from "../cards/source-links.ts";
import { useAllowance } from "../limits.ts";
import { ask } from "../questions/ask.ts";
import type { Command } from "./command.ts";

export const askCommand: Command = {
  name: "ask",
  description: "Ask a question that only you see",
  options: [{ name: "question", description: "What you want to know", required: true }],
  role: "guest",
  async run({ options: { question = "" } }, context) {
    await useAllowance(context, "question");
    const { answer, notes } = await ask(context, { text: question, history: [], audience: privateAudience(context) });
    const card = answerCard(answer, { notes, inThread: false, links: sourceLinks(context.app.config, answer.id) });
    // A command's text is not shown in the chat, so the reply repeats it.
    return { ...card, body: [quotation(question), ...card.body] };
  },
};
