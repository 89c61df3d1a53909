import { currentConfig, type DefineCommand } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("doctor")
    .description("check the database, the queue, the models and the tokens, and say how to fix each")
    .action(async () => {
      const config = await currentConfig();
      const { doctor } = await import("../doctor.ts");
      await doctor(config, terminal);
    });
