import { Option } from "commander";
import type { Caller } from "../../../src/access/caller.ts";
import type { App } from "../../../src/app.ts";
import { type DefineCommand, positiveInteger, withApp } from "../command.ts";
import { reviewerNamed, reviewerOption } from "../reviewer.ts";

type Facts = typeof import("../../../src/quality/approved/facts.ts");

export const define: DefineCommand = (program, terminal) => {
  const group = program.command("facts").description("list, add and retire approved answers");
  const run = (work: (facts: Facts, app: App, operator: Caller) => Promise<void>): Promise<void> =>
    withApp(terminal, async (app) => {
      const { operator } = await import("../operator.ts");
      await work(await import("../../../src/quality/approved/facts.ts"), app, operator());
    });

  group
    .command("list", { isDefault: true })
    .description("list them, newest first")
    .action(() =>
      run(async ({ listFacts }, { db }, operator) => {
        const { showFact } = await import("../show-fact.ts");
        const facts = await listFacts(db, operator.audience);
        for (const fact of facts) terminal.print(fact, () => showFact(fact, fact.changed));
        if (facts.length === 0) terminal.say("There are no approved answers. Add one with kb facts add.");
      }),
    );
  group
    .command("add")
    .description("approve an answer to a question")
    .argument("<question>")
    .argument("<answer>")
    .addOption(new Option("--for <audience>", "who may read it").choices(["team", "public"]).default("team"))
    .addOption(reviewerOption())
    .action((question: string, answer: string, options: { for: "team" | "public"; as?: string }) =>
      run(async ({ addFact }, app) => {
        const { showFact } = await import("../show-fact.ts");
        const readers = { clearance: options.for, places: [] };
        const fact = await addFact({ question, answer, readers, approver: reviewerNamed(options.as) }, app, new Date());
        terminal.print(fact, () => showFact(fact));
      }),
    );
  group
    .command("retire")
    .description("stop serving one")
    .argument("<fact>", "its number", positiveInteger)
    .action((id: number) =>
      run(async ({ retireFact }, { db }, operator) => {
        const fact = await retireFact(db, operator, id, new Date());
        terminal.print(fact, () => `Retired fact ${id}: ${fact.question}`);
      }),
    );
  group
    .command("export")
    .description("print them as the regression dataset, in JSON Lines")
    .action(() =>
      run(async (_facts, { db }, operator) => {
        const { regressionCases } = await import("../../../src/evals/datasets/regression.ts");
        for (const line of await regressionCases(db, operator.audience))
          terminal.print(line, () => JSON.stringify(line));
      }),
    );
};
