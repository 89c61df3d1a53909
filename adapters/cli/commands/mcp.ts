import { commaList, currentConfig, type DefineCommand } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("mcp")
    .description("serve ask, search and table queries to an MCP client, on standard input and output")
    .option(
      "--collection <names>",
      "the only collections that it reaches (default: all that the team shares)",
      commaList,
    )
    .action(async ({ collection = [] }: { collection?: string[] }) => {
      const { serveOnStdio } = await import("../../mcp/stdio.ts");
      const config = await currentConfig();
      await serveOnStdio(async () => {
        const { openApp } = await import("../../../src/app.ts");
        return openApp(config, { notices: terminal.notices });
      }, collection);
    });
