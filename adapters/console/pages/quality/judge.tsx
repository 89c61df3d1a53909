import { type ReviewReport, reviewReport } from "../../../../src/quality/review/report.ts";
import { ASPECT_NAMES, VERDICTS } from "../../../../src/quality/review/verdicts.ts";
import { percent, whole } from "../../../../src/text/units.ts";
import type { ConsoleContext } from "../../page.ts";
import { Bars } from "../../ui/bars.tsx";
import { LinkButton } from "../../ui/button.tsx";
import type { Html } from "../../ui/html.ts";
import { Card, Empty } from "../../ui/layout.tsx";
import { linear } from "../../ui/scale.ts";
import { type Column, Table } from "../../ui/table.tsx";
import { VERDICT_LOOKS } from "../review/verdicts.tsx";
import { showQuality } from "./view.tsx";

const RATINGS = linear(0, 5);

const AGREEMENT: Column<{ n: number; kappa: number | undefined }>[] = [
  { title: "Answers", kind: "number", cell: ({ n }) => whole(n) },
  { title: "Kappa", kind: "number", cell: ({ kappa }) => kappa?.toFixed(2) ?? "–" },
];

const JUDGES: Column<ReviewReport["judges"][number]>[] = [
  { title: "Judge", kind: "main", cell: ({ judge }) => judge },
  ...AGREEMENT,
  ...Object.entries({ Precision: "precision", Recall: "recall", F1: "f1" } as const).map(([title, key]) => ({
    title,
    kind: "number" as const,
    cell: (row: ReviewReport["judges"][number]) => (row[key] === undefined ? "–" : percent(row[key])),
  })),
];

const PAIRS: Column<ReviewReport["reviewers"][number]>[] = [
  { title: "Reviewers", kind: "main", cell: ({ between }) => between.join(" and ") },
  ...AGREEMENT,
];

export async function judge(c: ConsoleContext): Promise<Response> {
  const report = await reviewReport(c.var.app.db);
  return showQuality(
    c,
    Object.keys(report.verdicts).length > 0 ? (
      <Report {...report} />
    ) : (
      <Card>
        <Empty
          icon="people"
          title="No verdicts yet"
          action={
            <LinkButton href="/review" look="primary">
              Review answers
            </LinkButton>
          }
        >
          Once people have reviewed answers that the judge scored, this shows how far the judge can be trusted.
        </Empty>
      </Card>
    ),
  );
}

function Report({ judges, verdicts, ratings, reviewers }: ReviewReport): Html {
  const counts = VERDICTS.map((verdict) => ({ value: verdicts[verdict] ?? 0 }));
  const means = ratings.map(({ mean, n }) => ({ value: mean, text: `${mean.toFixed(1)}, n = ${whole(n)}` }));
  return (
    <>
      <Card
        flush={judges.length > 0}
        title="The judge against people"
        description="How well it finds the answers that reviewers found bad. A kappa of 0 is chance, and 1 is full agreement."
      >
        {judges.length > 0 ? (
          <Table label="Judges" columns={JUDGES} rows={judges} />
        ) : (
          <p class="muted">No reviewed answer has a verdict from the judge yet.</p>
        )}
      </Card>
      <div class="columns">
        <Card title="Verdicts" description="Of the answers that were reviewed, which are mostly the doubtful ones.">
          <Bars
            labels={VERDICTS.map((verdict) => VERDICT_LOOKS[verdict].label)}
            series={[{ name: "Items", points: counts }]}
            show={whole}
          />
        </Card>
        <Card title="Reviewers' ratings" description="Means, from 1 to 5.">
          {ratings.length > 0 ? (
            <Bars
              labels={ratings.map(({ aspect }) => ASPECT_NAMES[aspect])}
              series={[{ name: "Mean", points: means }]}
              show={String}
              scale={RATINGS}
            />
          ) : (
            <p class="muted">Nobody has rated an answer. Ratings are given with a verdict.</p>
          )}
        </Card>
      </div>
      <Card
        flush={reviewers.length > 0}
        title="Reviewers against each other"
        description="Over the items that both reviewed."
      >
        {reviewers.length > 0 ? (
          <Table label="Pairs of reviewers" columns={PAIRS} rows={reviewers} />
        ) : (
          <p class="muted">
            No item has had two reviewers. With <code>{"quality.reviewers: { sample: 2 }"}</code>, each of the weekly
            sample does.
          </p>
        )}
      </Card>
    </>
  );
}
