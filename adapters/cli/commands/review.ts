import { Argument } from "commander";
import type { App } from "../../../src/app.ts";
import { ASPECTS, VERDICTS, type Verdict } from "../../../src/quality/review/verdicts.ts";
import { type DefineCommand, positiveInteger, withApp } from "../command.ts";
import type { ReviewOptions } from "../review.ts";
import { reviewerOption } from "../reviewer.ts";

export const define: DefineCommand = (program, terminal) => {
  const group = program.command("review").description("review answers that need a person");
  const run = (work: (review: typeof import("../review.ts"), app: App) => Promise<void>): Promise<void> =>
    withApp(terminal, async (app) => work(await import("../review.ts"), app));

  group
    .command("list", { isDefault: true })
    .description("list the open items")
    .option("--queue <reason>", "only those that are open for this reason")
    .action((options: ReviewOptions) => run((review, app) => review.list(app, terminal, options)));
  group
    .command("next")
    .description("take the next item, and show it with its evidence")
    .option("--queue <reason>", "only one that is open for this reason")
    .addOption(reviewerOption())
    .action((options: ReviewOptions) => run((review, app) => review.next(app, terminal, options)));
  group
    .command("submit")
    .description("give a verdict on an item")
    .argument("<item>", "its number", positiveInteger)
    .addArgument(new Argument("<verdict>").choices(VERDICTS))
    .option("--correction <text>", "the right answer, to serve from now on")
    .option("--question <text>", "the question, if it needs better words")
    .option("--rate <aspect=1..5...>", `any of ${ASPECTS.join(", ")}`)
    .addOption(reviewerOption())
    .action((itemId: number, verdict: Verdict, options: ReviewOptions) =>
      run((review, app) => review.submit(app, terminal, { itemId, verdict, ...options })),
    );
  group
    .command("skip")
    .description("leave an item that you took to other reviewers")
    .argument("<item>", "its number", positiveInteger)
    .addOption(reviewerOption())
    .action((id: number, options: ReviewOptions) => run((review, app) => review.skip(app, terminal, id, options)));
  group
    .command("judge")
    .description("judge the answers that are due, as kb serve does each minute")
    .action(() => run((review, app) => review.judge(app, terminal)));
  group
    .command("report")
    .description("show verdicts, ratings, and how far reviewers and the judge agree")
    .action(() => run((review, app) => review.report(app, terminal)));
};
