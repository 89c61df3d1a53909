import colors from "picocolors";
import type { Dossier } from "../../src/quality/review/dossier.ts";
import type { ReviewReport } from "../../src/quality/review/report.ts";
import { complaintText } from "../../src/quality/review/wording.ts";
import { clean, oneLine, plural, truncate } from "../../src/text/clean.ts";
import { columns, hang } from "./layout.ts";
import { showMarkdown } from "./show-markdown.ts";

const LONGEST_PASSAGE = 400;

function sections(all: Record<string, string[]>): string[] {
  return Object.entries(all).flatMap(([title, lines]) =>
    lines.length > 0 ? `${colors.bold(title)}\n${lines.join("\n")}` : [],
  );
}

export function showDossier({ id, why, question, earlier, answer, citations, feedback, passages }: Dossier): string {
  const indented = (text: string): string => hang("  ", clean(text));
  return [
    `${colors.bold(`Item ${id}.`)} ${why}`,
    ...sections({
      Question: [question, ...(earlier ? [`(a follow-up to: ${earlier})`] : [])].map(indented),
      Answer: [hang("  ", showMarkdown(answer))],
      Sources: citations.map((cited) =>
        indented(`[${cited.n}] ${cited.document}: ${cited.kind === "sql" ? cited.sql : cited.quote}`),
      ),
      Feedback: feedback.map(complaintText).filter(Boolean).map(indented),
      "What the documents say now": passages.map(({ document, text }) =>
        indented(`${document}: ${truncate(oneLine(text), LONGEST_PASSAGE)}`),
      ),
    }),
    colors.dim(`kb review submit ${id} correct|incomplete|wrong [--correction TEXT], or kb review skip ${id}`),
  ].join("\n\n");
}

export function showReport({ verdicts, ratings, reviewers, judges }: ReviewReport): string {
  const figure = (value: number | undefined): string => value?.toFixed(2) ?? "undefined";
  const table = (rows: string[][]): string[] => (rows.length > 0 ? [hang("  ", columns(rows))] : []);
  const shown = sections({
    "Verdicts, by majority": table(Object.entries(verdicts).map(([verdict, count]) => [verdict, String(count)])),
    "Mean ratings, from 1 to 5": table(ratings.map(({ aspect, mean, n }) => [aspect, figure(mean), plural(n, "item")])),
    "Agreement between reviewers": table(
      reviewers.map(({ between, kappa, n }) => [between.join(" and "), `kappa ${figure(kappa)}`, plural(n, "item")]),
    ),
    "The judge against reviewers, at finding bad answers": table(
      judges.map(({ judge, n, ...figures }) => [
        judge,
        ...Object.entries(figures).map(([name, value]) => `${name} ${figure(value)}`),
        plural(n, "item"),
      ]),
    ),
  });
  return shown.join("\n\n") || "Nothing has been reviewed yet. Begin with kb review next.";
}
