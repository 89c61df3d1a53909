import { buildDigest } from "../../quality/digest/digest.ts";
import { digestText } from "../../quality/digest/text.ts";
import { clusterGaps } from "../../quality/gaps/cluster.ts";
import { demandFor, listGaps } from "../../quality/gaps/gaps.ts";
import { feedQueues } from "../../quality/review/feed.ts";
import { oneLine, truncate } from "../../text/clean.ts";
import type { Action } from "../actions/action.ts";
import { personalAudience } from "../audiences.ts";
import { bold, italic, lines, notice, text } from "../cards/card.ts";
import { fromMarkdown } from "../cards/from-markdown.ts";
import type { Command } from "../commands/command.ts";
import { factsCommand } from "./facts.ts";
import { reviewActions, reviewCommand } from "./review.ts";
import { feedbackAction, voteActions } from "./vote.ts";

const LISTED_GAPS = 10;
const short = (question: string): string => truncate(oneLine(question), 200);

const gapsCommand: Command = {
  name: "gaps",
  description: "Show what people ask that the documents don't answer",
  options: [],
  role: "member",
  async run(_event, context) {
    await clusterGaps(context.app);
    const gaps = await listGaps(context.app.db, personalAudience(context), LISTED_GAPS);
    if (gaps.length === 0) return notice("There are no open gaps that I can show here.");
    const entries = gaps.map((gap, i) =>
      lines(
        [`${i + 1}. `, bold(short(gap.question)), ` (${demandFor(gap)})`],
        ...gap.otherWordings.map((wording) => [italic(`Also: ${short(wording)}`)]),
      ),
    );
    return {
      body: [text("Refused or voted down, by how many people asked:"), ...entries],
      footer: "Add a document that answers one, and I'll tell those who asked.",
    };
  },
};

const digestCommand: Command = {
  name: "digest",
  description: "Show how the bot has done in the last seven days",
  options: [],
  role: "reviewer",
  async run(_event, context) {
    const { app } = context;
    const now = new Date();
    await feedQueues(app, now);
    await clusterGaps(app);
    const digest = await buildDigest(app, personalAudience(context), now);
    return { body: fromMarkdown(digestText(digest)), chart: digest.chart };
  },
};

export const QUALITY_COMMANDS: Command[] = [reviewCommand, factsCommand, gapsCommand, digestCommand];

export const QUALITY_ACTIONS: Action[] = [...voteActions, feedbackAction, ...reviewActions];
