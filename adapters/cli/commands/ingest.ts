import { type DefineCommand, withApp } from "../command.ts";

// Left to itself, V8 spends about as long on optimising the embedded database as that spends on its work, on cores
// that the model needs. A running bot pays for that once, and this command would each time.
const OPTIMISE_ONLY_THE_HOTTEST = "--wasm-tiering-budget=500000000";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("ingest")
    .description("add files and folders, or bring them up to date")
    .argument("<path...>")
    .option("--collection <name>", "the collection to add them to", "team")
    .action(async (paths: string[], options: { collection: string }) => {
      const { collectionName } = await import("../../../src/access/collections.ts");
      const { addFiles } = await import("../add-files.ts");
      (await import("node:v8")).setFlagsFromString(OPTIMISE_ONLY_THE_HOTTEST);
      const collection = collectionName(options.collection);
      await withApp(terminal, (app) => addFiles(paths, collection, app, terminal));
    });
