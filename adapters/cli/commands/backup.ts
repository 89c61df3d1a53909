import { basename } from "node:path";
import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("backup")
    .description("write everything that is stored to one file")
    .argument("<file>", "such as footnote.backup")
    .action(async (file: string) => {
      const { backUp } = await import("../../../src/backup/backup.ts");
      const { describeContents } = await import("../../../src/backup/contents.ts");
      const { recordAction } = await import("../../../src/access/audit.ts");
      const { operator } = await import("../operator.ts");
      await withApp(terminal, async (app) => {
        terminal.wait("Writing the backup");
        const backup = await backUp(file, app);
        for (const warning of backup.warnings) terminal.notices.once(warning, warning);
        // A database that is full or read-only is one that most needs its backup.
        await recordAction(app.db, operator(), "backup.write", basename(file)).catch(() =>
          terminal.notices.once(
            "unlogged",
            "The backup is whole, but the database would not take its entry for the audit log.",
          ),
        );
        const size = `${(backup.bytes / 2 ** 20).toFixed(1)} MB`;
        terminal.print({ file, ...backup }, () => `Wrote ${describeContents(backup)} to ${file} (${size}).`);
      });
    });
