import { oneLine } from "../../../src/text/clean.ts";
import { type DefineCommand, positiveInteger, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("gaps")
    .description("list what is asked and not answered, by how many people asked")
    .option("--limit <n>", "how many", positiveInteger, 20)
    .action(async ({ limit }: { limit: number }) => {
      const { OPERATOR } = await import("../../../src/access/audience.ts");
      const { catchUpGaps } = await import("../../../src/quality/catch-up.ts");
      const { demandFor, listGaps } = await import("../../../src/quality/gaps/gaps.ts");
      await withApp(terminal, async (app) => {
        await catchUpGaps(app, new Date());
        const gaps = await listGaps(app.db, OPERATOR, limit);
        for (const gap of gaps) {
          const others = gap.otherWordings.map((wording) => `\n  also: ${oneLine(wording)}`);
          terminal.print(gap, () => `${oneLine(gap.question)} (${demandFor(gap)})${others.join("")}`);
        }
        if (gaps.length === 0) terminal.say("There are no open gaps.");
      });
    });
