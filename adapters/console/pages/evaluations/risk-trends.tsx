import { DateTime } from "luxon";
import { z } from "zod";
import { PART_LABELS } from "../../../../src/evals/hallucination/report.ts";
import { hallucinationTrends, type Trend } from "../../../../src/evals/hallucination/trends.ts";
import { lastDays } from "../../../../src/quality/trends.ts";
import { percent, whole } from "../../../../src/text/units.ts";
import { type ConsoleContext, queryOf } from "../../page.ts";
import { intervalText, Rate } from "../../ui/bars.tsx";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Select } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card, Empty } from "../../ui/layout.tsx";
import { COLOURS, PlotView, type Point } from "../../ui/plot.tsx";
import { SHARES } from "../../ui/scale.ts";
import { type Column, Table } from "../../ui/table.tsx";
import { PLAYGROUND, RISK_TRENDS, showTab } from "./frame.tsx";
import { PARTS, riskText } from "./risk-report.tsx";

const PERIODS = {
  day: { days: 14, label: "Last 14 days", across: "Day", format: "d LLL" },
  week: { days: 90, label: "Last 90 days", across: "Week from", format: "d LLL" },
  month: { days: 365, label: "Last year", across: "Month", format: "LLL yyyy" },
};

const nameOf = ({ model, promptVersion }: Trend): string =>
  [model ?? "No model named", promptVersion].filter(Boolean).join(", ");
const isOf = (group: Trend, { model, promptVersion }: Trend): boolean =>
  group.model === model && group.promptVersion === promptVersion;

const COLUMNS: Column<Trend>[] = [
  { title: "Model and prompt version", kind: "main", cell: nameOf },
  { title: "Checks", kind: "number", cell: ({ reports }) => whole(reports) },
  { title: "Flagged", cell: ({ flagged }) => <Rate of={flagged ?? undefined} /> },
  { title: "Mean risk", kind: "number", cell: ({ risk }) => riskText(risk) },
  ...PARTS.map(
    (part): Column<Trend> => ({
      title: PART_LABELS[part],
      kind: "number",
      minor: true,
      cell: (trend) => riskText(trend[part]),
    }),
  ),
];

export async function riskTrends(c: ConsoleContext): Promise<Response> {
  const { db, config } = c.var.app;
  const { step } = queryOf(c, z.object({ step: z.enum(["day", "week", "month"]).default("day") }));
  const [{ timeZone }, { days, across, format }] = [config.digest, PERIODS[step]];
  const { from: since, to } = lastDays(days, timeZone, new Date()).period;
  const groups = (await hallucinationTrends(db, { since, timeZone, step: "all" })).sort(
    (a, b) => b.reports - a.reports,
  );
  const filters = (
    <form class="filters wide">
      <Select
        bare
        label="Period"
        name="step"
        value={step}
        options={Object.entries(PERIODS).map(([value, { label }]) => ({ value, label }))}
      />
      <Button>Show</Button>
    </form>
  );
  if (groups.length === 0) return showTab(c, RISK_TRENDS, [filters, <NoChecks />]);

  const trends = await hallucinationTrends(db, { since, timeZone, step });
  const starts: DateTime[] = [];
  for (
    let start = DateTime.fromJSDate(since, { zone: timeZone }).startOf(step);
    start.toJSDate() < to;
    start = start.plus({ [step]: 1 })
  )
    starts.push(start);
  const chart = (title: string, show: (value: number) => string, read: (trend: Trend) => Point | false): Html => {
    const series = groups.slice(0, COLOURS).map((group) => ({
      name: nameOf(group),
      points: starts.map((start) => {
        const trend = trends.find((one) => isOf(group, one) && one.period === start.toISODate());
        return (trend && read(trend)) || undefined;
      }),
    }));
    const labels = starts.map((start) => start.toFormat(format, { locale: "en" }));
    return (
      <Card title={title} description={groups.length > COLOURS && `The ${COLOURS} with the most checks.`}>
        <PlotView
          kind="line"
          title={title}
          across={across}
          labels={labels}
          series={series}
          show={show}
          scale={SHARES}
        />
      </Card>
    );
  };
  return showTab(c, RISK_TRENDS, [
    filters,
    <div class="columns charts">
      {chart("Mean risk", riskText, ({ risk }) => risk !== null && { value: risk })}
      {chart(
        "Flagged",
        percent,
        ({ flagged }) =>
          flagged !== null && { value: flagged.rate, text: `${percent(flagged.rate)} (${intervalText(flagged)})` },
      )}
    </div>,
    <Card
      flush
      title="By model and prompt version"
      description="Of everyone's hallucination checks. They are no random sample of answers."
    >
      <Table label="Risk by model and prompt version" columns={COLUMNS} rows={groups} />
    </Card>,
  ]);
}

function NoChecks(): Html {
  return (
    <Card>
      <Empty
        icon="chart"
        title="No checks in this period"
        action={
          <LinkButton href={PLAYGROUND.href} look="primary">
            Check an output
          </LinkButton>
        }
      >
        Name the model and the prompt version when you check an output, and their risk is followed here.
      </Empty>
    </Card>
  );
}
