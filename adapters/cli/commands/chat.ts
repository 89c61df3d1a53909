import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("chat")
    .description("ask questions and follow-ups in the terminal")
    .action(async () => {
      const { chat } = await import("../chat/chat.ts");
      await withApp(terminal, (app) => chat(app, terminal));
    });
