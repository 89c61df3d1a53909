import { plural } from "../../../src/text/clean.ts";
import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("forget")
    .description("delete a person's questions, votes and private files, and take their name off the rest")
    .argument("<user>", "their id, such as U024BE7LH or discord:80351110224678912")
    .action(async (user: string) => {
      const { forget } = await import("../../../src/quality/privacy/forget.ts");
      const { recordAction } = await import("../../../src/access/audit.ts");
      const { operator } = await import("../operator.ts");
      await withApp(terminal, async (app) => {
        const gone = await forget(app, user);
        await recordAction(app.db, operator(), "person.forget", "a former member", gone);
        const deleted = [
          plural(gone.questions, "question"),
          plural(gone.messages, "chat event"),
          plural(gone.votes, "vote"),
          plural(gone.approvedAnswers, "approved answer"),
          plural(gone.documents, "private file"),
        ];
        terminal.print({ user, ...gone }, () =>
          Object.values(gone).some(Boolean)
            ? `Deleted ${deleted.join(", ")}. Took the name off ${plural(gone.reviews, "review")}.`
            : "No questions, votes or reviews are stored under that id. It must be the platform's id, not a name.",
        );
      });
    });
