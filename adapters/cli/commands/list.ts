import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("list")
    .description("list the documents")
    .action(async () => {
      const { printDocuments } = await import("../show-document.ts");
      await withApp(terminal, ({ db }) => printDocuments(db, terminal));
    });
