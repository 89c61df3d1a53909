import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("ingest")
    .description("add files and folders, or bring them up to date")
    .argument("<path...>")
    .option("--collection <name>", "the collection to add them to", "team")
    .action(async (paths: string[], options: { collection: string }) => {
      const { collectionName } = await import("../../../src/access/collections.ts");
      const { addFiles } = await import("../add-files.ts");
      const collection = collectionName(options.collection);
      await withApp(terminal, (app) => addFiles(paths, collection, app, terminal));
    });
