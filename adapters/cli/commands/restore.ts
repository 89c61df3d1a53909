import { basename } from "node:path";
import type { App } from "../../../src/app.ts";
import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("restore")
    .description("fill this store, embedded or on a server, from a backup of either")
    .argument("<file>", "what kb backup wrote")
    .option("--replace", "discard what the store holds now")
    .action(async (file: string, { replace = false }: { replace?: boolean }) => {
      const { describeContents } = await import("../../../src/backup/contents.ts");
      const { readHeader } = await import("../../../src/backup/read-file.ts");
      const { restore } = await import("../../../src/backup/restore.ts");
      const { recordAction } = await import("../../../src/access/audit.ts");
      const { operator } = await import("../operator.ts");
      // A wrong file is refused before a new store is made for it.
      await readHeader(file);
      const work = async (app: App): Promise<void> => {
        terminal.wait("Restoring");
        const restored = await restore(file, { replace }, app);
        await recordAction(app.db, operator(), "backup.restore", basename(file), { madeAt: restored.madeAt, replace });
        terminal.print(restored, () => `Restored ${describeContents(restored)}, as of ${restored.madeAt}.`);
      };
      // No bot may be at work on an embedded store that is being replaced.
      await withApp(terminal, work, { resident: true });
    });
