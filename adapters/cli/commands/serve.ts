import { Option } from "commander";
import type { Config } from "../../../src/config/schema.ts";
import { KbError } from "../../../src/errors.ts";
import { currentConfig, type DefineCommand, withApp } from "../command.ts";

type Role = Config["serve"]["role"];

const ROLES: Role[] = ["all", "gateway", "worker"];

export const define: DefineCommand = (program, terminal) =>
  program
    .command("serve")
    .description("run the bots, the jobs and the HTTP server")
    .addOption(new Option("--role <role>", "take events only, or run jobs only (default: all)").choices(ROLES))
    .action(async ({ role }: { role?: Role }) => {
      const config = inRole(await currentConfig(), role);
      const { serve } = await import("../serve.ts");
      await withApp(terminal, (app) => serve(app, terminal), { config, resident: true });
    });

export function inRole(config: Config, role = config.serve.role): Config {
  if (role !== "all" && !config.store.databaseUrl) {
    throw new KbError(
      "config",
      `The role ${role} needs DATABASE_URL: only one process can serve the embedded database. Set that, or use the role all.`,
    );
  }
  return { ...config, serve: { ...config.serve, role } };
}
