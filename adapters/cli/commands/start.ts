import { currentConfig, type DefineCommand } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("start")
    .description("run the bots or, with no chat token, try Footnote on example documents")
    .action(async () => {
      const config = await currentConfig();
      const { start } = await import("../start.ts");
      await start(config, terminal);
    });
