import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("serve")
    .description("run the bots, the jobs and the HTTP server")
    .action(async () => {
      const { serve } = await import("../serve.ts");
      await withApp(terminal, (app) => serve(app, terminal), { resident: true });
    });
