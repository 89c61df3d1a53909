import { Argument, Option } from "commander";
import { KbError } from "../../../src/errors.ts";
import { COMPLAINTS, type Complaint } from "../../../src/quality/complaints.ts";
import { type DefineCommand, withApp } from "../command.ts";
import { reviewerNamed } from "../reviewer.ts";

interface VoteOptions {
  reason?: Complaint[];
  comment?: string;
  as?: string;
}

export const define: DefineCommand = (program, terminal) =>
  program
    .command("vote")
    .description("give an answer a 👍 or a 👎")
    .addArgument(new Argument("<vote>").choices(["up", "down"]))
    .argument("[answer]", "its answerId (default: the last one given on the command line)")
    .addOption(new Option("--reason <reason...>", "why it is down").choices(Object.keys(COMPLAINTS)))
    .option("--comment <text>", "for the reviewers")
    .option("--as <name>", "who votes (default: your login)")
    .action(async (vote: "up" | "down", id: string | undefined, { reason, comment, as }: VoteOptions) => {
      if (vote === "up" && (reason || comment))
        throw new KbError("usage", "A reason or a comment goes with a vote down.");
      const { giveFeedback } = await import("../../../src/quality/feedback.ts");
      const { findAnswer } = await import("../../../src/quality/records.ts");
      const { castVote } = await import("../../../src/quality/votes.ts");
      await withApp(terminal, async ({ db }) => {
        const { id: answerId, question } = await findAnswer(db, id);
        const voter = { answerId, person: reviewerNamed(as).key, at: new Date() };
        if (vote === "up") await castVote(db, { ...voter, vote, via: "button" });
        else await giveFeedback(db, { ...voter, reasons: reason ?? [], comment });
        terminal.print({ answerId, vote }, () => `${vote === "up" ? "👍" : "👎"} ${question}`);
      });
    });
