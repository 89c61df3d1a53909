import type { App } from "../../../src/app.ts";
import { type DefineCommand, withApp } from "../command.ts";

type Actions = typeof import("../prompts.ts");

const WHICH = "a name or a version";

export const define: DefineCommand = (program, terminal) => {
  const group = program.command("prompts").description("list, import, export, activate and roll back prompts");
  const run = (work: (actions: Actions, app: App) => Promise<void>): Promise<void> =>
    withApp(terminal, async (app) => work(await import("../prompts.ts"), app));

  group
    .command("list", { isDefault: true })
    .description("list every version, newest first")
    .action(() => run(({ list }, app) => list(app, terminal)));
  group
    .command("show")
    .description("print every step's prompt")
    .argument("[prompts]", `${WHICH} (default: the active ones)`)
    .action((reference?: string) => run(({ show }, app) => show(app, terminal, reference)));
  group
    .command("export")
    .description("print them as a file to edit and import")
    .argument("[prompts]", `${WHICH} (default: the active ones)`)
    .action((reference?: string) => run(({ print }, app) => print(app, terminal, reference)));
  group
    .command("import")
    .description("add a version to the library, without activating it")
    .argument("<file>", "YAML or JSON")
    .option("--name <name>", "in place of the name in the file")
    .action((path: string, { name }: { name?: string }) => run(({ add }, app) => add(app, terminal, path, name)));
  group
    .command("activate")
    .description("answer with them from the next question on, in every process")
    .argument("<prompts>", WHICH)
    .action((reference: string) => run(({ activate }, app) => activate(app, terminal, reference)));
  group
    .command("rollback")
    .description("undo the last activation")
    .action(() => run(({ rollBack }, app) => rollBack(app, terminal)));
};
