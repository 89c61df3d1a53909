import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("sql")
    .description("run one SELECT over the tables, through the same guard as a model's SQL")
    .argument("<query>", "kb list shows the tables' names")
    .action(async (query: string) => {
      const { OPERATOR } = await import("../../../src/access/audience.ts");
      const { runSql } = await import("../../../src/tables/run-sql.ts");
      const { showRows } = await import("../show-rows.ts");
      await withApp(terminal, async (app) => {
        const { columns, rows, capped } = await runSql(query, { audience: OPERATOR }, app);
        terminal.print({ columns, rows, capped }, () => showRows(columns, rows));
        if (capped)
          terminal.say(
            `Only the first ${rows.length} rows are shown. Raise tables.maxRows in kb.config.yaml for more.`,
          );
      });
    });
