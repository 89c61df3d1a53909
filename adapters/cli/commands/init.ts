import type { DefineCommand } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("init")
    .description("set up the bot's name, its model and its chat platforms")
    .action(async () => {
      const { init } = await import("../init/init.ts");
      await init(process.cwd(), terminal);
    });
