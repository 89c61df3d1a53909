import type { App } from "../../../src/app.ts";
import { type DefineCommand, withApp } from "../command.ts";

type Actions = typeof import("../experiments.ts");

const WHICH = "its name (default: the latest)";

export const define: DefineCommand = (program, terminal) => {
  const group = program.command("experiment").description("try variants on live questions, and ship the better one");
  const run = (work: (actions: Actions, app: App) => Promise<void>): Promise<void> =>
    withApp(terminal, async (app) => work(await import("../experiments.ts"), app));

  group
    .command("list", { isDefault: true })
    .description("list them, newest first")
    .action(() => run(({ list }, app) => list(app, terminal)));
  group
    .command("start")
    .description("start one at its first stage")
    .argument("<file>", "its design, in YAML or JSON")
    .action((path: string) => run(({ start }, app) => start(app, terminal, path)));
  group
    .command("report")
    .description("compare its variants, and recommend ship, keep or wait")
    .argument("[experiment]", WHICH)
    .action((name?: string) => run(({ report }, app) => report(app, terminal, name)));
  group
    .command("check")
    .description("roll back or widen as is due, as kb serve does every ten minutes")
    .action(() => run(({ check }, app) => check(app, terminal)));
  group
    .command("widen")
    .description("go to its next stage now")
    .argument("[experiment]", WHICH)
    .action((name?: string) => run(({ widen }, app) => widen(app, terminal, name)));
  group
    .command("stop")
    .description("end it, and keep production as it is")
    .argument("[experiment]", WHICH)
    .action((name?: string) => run(({ stop }, app) => stop(app, terminal, name)));
  group
    .command("ship")
    .description("end it, and answer everyone with its winner")
    .argument("[experiment]", WHICH)
    .option("--variant <name>", "which variant (default: the one that the report recommends)")
    .option("--force", "ship what the report doesn't recommend")
    .action((name: string | undefined, options: { variant?: string; force?: boolean }) =>
      run(({ ship }, app) => ship(app, terminal, { name, ...options })),
    );
  group
    .command("revert")
    .description("take back the last winner that was shipped")
    .action(() => run(({ revert }, app) => revert(app, terminal)));
};
