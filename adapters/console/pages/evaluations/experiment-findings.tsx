import { variantText } from "../../../../src/answer/variants/variant.ts";
import type { GuardReading } from "../../../../src/quality/experiments/guards.ts";
import { MEASURE_NAMES, MEASURES, type MeasureName, signed } from "../../../../src/quality/experiments/measures.ts";
import { pText } from "../../../../src/quality/experiments/recommend.ts";
import type { ArmReport, Report } from "../../../../src/quality/experiments/report.ts";
import { plural } from "../../../../src/text/clean.ts";
import { duration, money, whole } from "../../../../src/text/units.ts";
import { Difference } from "../../ui/bars.tsx";
import type { Html, Tone } from "../../ui/html.ts";
import { Card } from "../../ui/layout.tsx";
import { Badge } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";

const GUARDS: Record<GuardReading["state"], { label: string; tone: Tone }> = {
  ok: { label: "Holds", tone: "good" },
  breached: { label: "Breached", tone: "bad" },
  unknown: { label: "Too little data", tone: "neutral" },
};

const TESTS = { welch: "Welch's t-test", "two-proportion": "Two proportions" };

const orDash = (value: number | undefined, show: (value: number) => string): string =>
  value === undefined ? "–" : show(value);

const TOTALS: Column<ArmReport>[] = [
  {
    title: "Variant",
    kind: "main",
    cell: ({ name, variant, weight }) => [
      <strong>{name}</strong>,
      <p class="muted small">{`${variantText(variant)}; weight ${weight}`}</p>,
    ],
  },
  { title: "People", kind: "number", cell: ({ people }) => whole(people) },
  { title: "Questions", kind: "number", cell: ({ questions }) => whole(questions) },
  { title: "Voted up", kind: "number", cell: ({ up }) => whole(up) },
  { title: "Voted down", kind: "number", cell: ({ down }) => whole(down) },
  { title: "Judged", kind: "number", cell: ({ judged }) => whole(judged) },
  { title: "Median time", kind: "number", cell: ({ latencyP50 }) => orDash(latencyP50, duration) },
  { title: "95th percentile", kind: "number", cell: ({ latencyP95 }) => orDash(latencyP95, duration) },
  { title: "Cost", kind: "number", cell: ({ cost }) => orDash(cost, money) },
];

const GUARD_COLUMNS: Column<GuardReading>[] = [
  { title: "Guard", kind: "main", cell: ({ summary }) => summary },
  { title: "State", cell: ({ state }) => <Badge tone={GUARDS[state].tone}>{GUARDS[state].label}</Badge> },
];

export function Findings(report: Report): Html {
  const { arms, guards } = report;
  return (
    <>
      <Card flush title="Variants">
        <Table label="Variants" columns={TOTALS} rows={arms} />
      </Card>
      {arms.slice(1).map((arm) => (
        <Against arm={arm} report={report} />
      ))}
      {guards.length > 0 && (
        <Card flush title="Guards" description="One that is breached rolls the experiment back.">
          <Table label="Guards" columns={GUARD_COLUMNS} rows={guards} />
        </Card>
      )}
    </>
  );
}

function Against({ arm, report: { arms, look, experiment } }: { arm: ArmReport; report: Report }): Html {
  const [control = arm] = arms;
  const measured = MEASURE_NAMES.filter((name) => control.measures[name] ?? arm.measures[name]);
  const meanOf = ({ name: title, measures }: ArmReport): Column<MeasureName> => ({
    title,
    kind: "number",
    cell(name) {
      const own = measures[name];
      return own
        ? [MEASURES[name].show(own.mean), <p class="muted small">{plural(own.people, "person", "people")}</p>]
        : "–";
    },
  });
  const columns: Column<MeasureName>[] = [
    {
      title: "Measure",
      kind: "main",
      cell: (name) => [
        MEASURES[name].label,
        " ",
        name === experiment.design.metric && <Badge tone="accent">Decides</Badge>,
      ],
    },
    meanOf(control),
    meanOf(arm),
    {
      title: `Difference, with its ${Number((look.confidence * 100).toFixed(1))}% interval`,
      cell(name) {
        const { difference, low, high } = arm.measures[name]?.comparison ?? {};
        return difference === undefined ? (
          "–"
        ) : (
          <Difference
            value={difference}
            low={low}
            high={high}
            show={(change) => signed(name, change).replace("points", "pt")}
          />
        );
      },
    },
    {
      title: "Cohen's d",
      kind: "number",
      minor: true,
      cell: (name) => orDash(arm.measures[name]?.comparison?.cohensD, (d) => d.toFixed(2)),
    },
    {
      title: "Test",
      cell(name) {
        const { p, test } = arm.measures[name]?.comparison ?? {};
        return p === undefined || !test ? "–" : [pText(p), <p class="muted small">{TESTS[test]}</p>];
      },
    },
  ];
  const title = `${arm.name} against ${control.name}`;
  return (
    <Card flush={measured.length > 0} title={title} description="Each person counts once, however much they ask.">
      {measured.length > 0 ? (
        <Table label={title} columns={columns} rows={measured} />
      ) : (
        <p class="muted">Nobody in the experiment has asked yet. Advance it to take in more people.</p>
      )}
    </Card>
  );
}
