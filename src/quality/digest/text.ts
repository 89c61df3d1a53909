import { DateTime } from "luxon";
import { FREE_CHECKS } from "../../evals/judge/by-checks.ts";
import { ratio } from "../../evals/statistics/descriptive.ts";
import { plural } from "../../text/clean.ts";
import { duration, money, percent, whole } from "../../text/units.ts";
import { summaryText } from "../experiments/text.ts";
import type { Figures } from "../figures.ts";
import { demandFor } from "../gaps/gaps.ts";
import { inline } from "../inline.ts";
import type { Digest, DocumentCount } from "./digest.ts";

const LONGEST_QUESTION = 160;

/** The digest as Markdown. */
export function digestText(digest: Digest): string {
  const { week, weekBefore, gaps, cited, disputed } = digest;
  const day = (time: Date): string =>
    DateTime.fromJSDate(time, { zone: digest.timeZone }).toFormat("d LLL", { locale: "en" });
  const documents = (title: string, counts: DocumentCount[], show: (count: number) => string): string | false =>
    counts.length > 0 &&
    `**${title}:** ${counts.map(({ document, count }) => `${inline(document)} (${show(count)})`).join(", ")}`;
  const gapLines = gaps.map((gap, i) => `${i + 1}. “${inline(gap.question, LONGEST_QUESTION)}” (${demandFor(gap)})`);
  return [
    `**Weekly digest, ${day(digest.from)} to ${day(digest.to)}**`,
    week.questions > 0
      ? figureLines(digest)
          .map((line) => `- ${line}`)
          .join("\n")
      : quietWeek(digest),
    gaps.length > 0 && `**Still unanswered**\n\n${gapLines.join("\n")}`,
    documents("Most cited", cited, (count) => plural(count, "answer")),
    documents("Most disputed", disputed, (count) => `${count} 👎`),
    ...digest.experiments.map(summaryText),
    backlogLine(week.backlog, weekBefore.backlog),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function quietWeek({ week: { up, down }, weekBefore: { questions } }: Digest): string {
  const before = questions > 0 ? ` The week before had ${plural(questions, "question")}.` : "";
  return `Nobody asked a question this week.${before}${up + down > 0 ? ` Earlier answers got ${up} 👍 and ${down} 👎.` : ""}`;
}

function figureLines({ week, weekBefore }: Digest): string[] {
  const { questions, answered, refused, up, down, satisfaction } = week;
  /** A figure, with the week before's where that had one. */
  const against = (read: (figures: Figures) => number | undefined, show: (value: number) => string): string => {
    const [now = 0, then] = [read(week), weekBefore.questions > 0 ? read(weekBefore) : undefined];
    if (then === undefined) return show(now);
    return `${show(now)} (${show(now) === show(then) ? "unchanged" : `${now > then ? "up" : "down"} from ${show(then)}`})`;
  };
  const askedBack = questions - answered - refused;
  const cost =
    week.cost === undefined
      ? week.tokens > 0 &&
        `**Model use:** ${against(
          (f) => f.tokens,
          (tokens) => plural(tokens, "token"),
        )}`
      : `**Cost:** ${against((f) => f.cost, money)}; a question, ${against((f) => f.costPerQuestion, money)}`;
  return [
    `**Questions:** ${against((f) => f.questions, whole)}`,
    `**Answered:** ${whole(answered)}, or ${against((f) => ratio(f.answered, f.questions), percent)}`,
    `**Refused:** ${whole(refused)}, or ${against((f) => ratio(f.refused, f.questions), percent)}`,
    askedBack > 0 && `**Asked to clarify:** ${whole(askedBack)}`,
    `**Votes:** ${satisfaction ? `${up} 👍 and ${down} 👎; in favour, ${against((f) => f.satisfaction?.rate, percent)}` : "none"}`,
    `**Grounded:** ${groundedness(
      week,
      against((f) => f.groundedness?.rate, percent),
    )}`,
    `**Time to answer:** median ${against((f) => f.latencyP50, duration)}; 95th percentile ${against((f) => f.latencyP95, duration)}`,
    cost || "**Cost:** nothing, as no language model was used",
  ].filter((line) => line !== false);
}

function groundedness({ groundedness: grounded, judges, judgeFailures }: Figures, rate: string): string {
  const failures = judgeFailures > 0 ? ` The judge failed on ${plural(judgeFailures, "answer")}.` : "";
  if (!grounded) return `unknown, as no sampled answer was scored.${failures}`;
  const interval = `95% interval ${percent(grounded.low)} to ${percent(grounded.high)}`;
  return `${rate}. ${interval}, from ${plural(grounded.n, "sampled answer")} judged by ${judgesText(judges, inline)}.${failures}`;
}

function backlogLine(now: number, then: number): string {
  const change = now === then ? "" : ` (${now > then ? "up" : "down"} from ${whole(then)})`;
  return `**Review backlog:** ${now === 0 ? "empty" : plural(now, "item")}${change}${now > 0 ? ". Take one with `/kb review`." : ""}`;
}

export function judgesText(judges: string[], escaped = (name: string): string => name): string {
  return judges
    .map((judge) => (judge === FREE_CHECKS ? "the free checks (no language model)" : escaped(judge)))
    .join(" and ");
}
