import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("login")
    .description("print a one-time link that signs you in to the console as the operator")
    .action(async () => {
      const { LINK_TERMS, operatorLink } = await import("../operator.ts");
      await withApp(terminal, async (app) => {
        const url = await operatorLink(app);
        terminal.print({ url }, () => url);
        if (!terminal.json) terminal.say(`${LINK_TERMS} kb serve must be running.`);
      });
    });
