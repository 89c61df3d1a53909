import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("digest")
    .description("show how the bot has done in the last seven days")
    .option("--post", "post it in the digest's channel, with only what that channel may see")
    .option("--chart <file>", "save the trend chart as a PNG")
    .action(async (options: { post?: boolean; chart?: string }) => {
      const { runDigest } = await import("../digest.ts");
      await withApp(terminal, (app) => runDigest(app, terminal, options));
    });
