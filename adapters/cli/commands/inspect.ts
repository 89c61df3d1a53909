import { currentConfig, type DefineCommand, positiveInteger } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("inspect")
    .description("show what is read from files, without storing anything")
    .argument("<file...>")
    .option("--rows <n>", "how many rows or sections of each to show; --json has them all", positiveInteger, 5)
    .action(async (paths: string[], options: { rows: number }) => {
      const { localFiles } = await import("../../../src/ingest/local-files.ts");
      const { isReadable } = await import("../../../src/readers/formats.ts");
      const { createSandbox } = await import("../../../src/readers/sandbox/sandbox.ts");
      const { readingJson, showReading } = await import("../show-reading.ts");
      const sandbox = createSandbox((await currentConfig()).files);
      const files = (await Promise.all(paths.map(localFiles))).flat();
      if (files.length === 0) terminal.say("There are no files there.");
      for (const { path, name, size, inFolder, load } of files) {
        if (inFolder && !isReadable(name)) {
          terminal.say(`Skipped ${JSON.stringify(path)}, which is not a kind of file that can be read.`);
          continue;
        }
        try {
          if (size !== undefined) sandbox.admit(name, size);
          const reading = await sandbox.read({ name, bytes: await load() });
          terminal.print(terminal.json ? readingJson(path, reading) : {}, () =>
            showReading(path, reading, options.rows),
          );
        } catch (error) {
          terminal.fail(error, { file: path });
        }
      }
      sandbox.close();
    });
