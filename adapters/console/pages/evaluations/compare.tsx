import { Hono } from "hono";
import { z } from "zod";
import { differenceText, NOT_COMPUTED, valueText } from "../../../../src/evals/reports/figures.ts";
import { comparisonReport } from "../../../../src/evals/reports/report.ts";
import {
  type CasePair,
  type ChangedCase,
  type Comparison,
  compare,
  compareRuns,
  pairsOf,
  type SideName,
  sidesOf,
} from "../../../../src/evals/runs/compare.ts";
import type { Paired } from "../../../../src/evals/runs/differences.ts";
import { listRuns, readRun } from "../../../../src/evals/runs/read.ts";
import { pText } from "../../../../src/quality/experiments/recommend.ts";
import { whole } from "../../../../src/text/units.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleEnv, queryOf } from "../../page.ts";
import { Difference } from "../../ui/bars.tsx";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Select } from "../../ui/form.tsx";
import { type Html, type Tone, withQuery } from "../../ui/html.ts";
import { Card, Empty, Stat } from "../../ui/layout.tsx";
import { offsetSchema } from "../../ui/navigation.tsx";
import { Badge, Notice } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { sendFile } from "../send-file.ts";
import { Cases, type ShownCase } from "./cases.tsx";
import { COMPARE, showTab } from "./frame.tsx";
import { Downloads, formatSchema } from "./reports.tsx";

const OFFERED_RUNS = 50;

const TONES: Record<NonNullable<Paired["change"]> | ChangedCase["change"], Tone> = {
  better: "good",
  improved: "good",
  worse: "bad",
  regressed: "bad",
  same: "neutral",
  unclear: "neutral",
  reworded: "neutral",
};

const choiceSchema = z.object({
  a: z.string().optional(),
  b: z.string().optional(),
  cases: z.literal("all").optional(),
  from: offsetSchema.default(0),
});

const COLUMNS: Column<Paired>[] = [
  { title: "Figure", kind: "main", cell: ({ label }) => label },
  { title: "A", kind: "number", cell: (row) => valueText(row, row.a) },
  { title: "B", kind: "number", cell: (row) => valueText(row, row.b) },
  {
    title: "B − A, with its 95% interval",
    cell: (row) => (
      <Difference
        value={row.difference ?? 0}
        low={row.low}
        high={row.high}
        show={(value) => differenceText(row, value)}
      />
    ),
  },
  { title: "n", kind: "number", minor: true, cell: ({ n }) => whole(n) },
  { title: "Test", minor: true, cell: ({ p }) => (p === null ? "–" : pText(p)) },
  {
    title: "B is",
    cell: ({ change }) => change && <Badge tone={TONES[change]}>{change === "same" ? "the same" : change}</Badge>,
  },
];

const referenceOf = ({ run, variant }: Pick<SideName, "run" | "variant">): string => `${run}:${variant}`;
const sideText = ({ run, suite, name, variant }: Omit<SideName, "description">): string =>
  `Run ${run}: ${name ?? suite}, ${variant}`;

export const compareRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("reviewer"), async (c) => {
    const { app, caller } = c.var;
    const { cases: which, from, ...given } = queryOf(c, choiceSchema);
    const { items: runs } = await listRuns(app.db, caller.audience, { limit: OFFERED_RUNS });
    const offered = runs.flatMap(({ id, suite, name, variants }) =>
      variants.map((variant) => ({ run: id, suite, name, variant: variant.name })),
    );
    const references = offered.map(referenceOf);
    // With nothing chosen: the latest run's first two variants, or else the run before it against it.
    const latest = offered[0]?.run === offered[1]?.run ? references : references.slice(0, 2).toReversed();
    const a = given.a ?? latest[0];
    const b = given.b ?? latest.find((reference) => reference !== a);
    if (!a || !b) return showTab(c, COMPARE, <NothingToCompare />);

    const [sideA, sideB] = await sidesOf(a, b, (run) => readRun(app.db, caller.audience, run));
    const comparison = compare(sideA, sideB);
    const chosen = { a: referenceOf(comparison.a), b: referenceOf(comparison.b) };
    const labels = new Map([...offered, comparison.a, comparison.b].map((side) => [referenceOf(side), sideText(side)]));
    const options = [...labels].map(([value, label]) => ({ value, label }));
    const changes = new Map(comparison.changed.map(({ id, change }) => [id, change]));
    const shown = (pair: CasePair, change = changes.get(pair.id)): ShownCase => ({
      ...pair,
      badge: change && <Badge tone={TONES[change]}>{change}</Badge>,
      sides: [
        { name: "A", k: sideA.run.k, result: pair.a },
        { name: "B", k: sideB.run.k, result: pair.b },
      ],
    });
    const cases = (which ? pairsOf(sideA, sideB) : comparison.changed).map((pair) => shown(pair));
    const pathTo = (more: object): string => `${withQuery(COMPARE.href, { ...chosen, ...more })}#cases`;
    return showTab(c, COMPARE, [
      <form class="filters pair">
        <Select label="A" name="a" options={options} value={chosen.a} />
        <Select label="B" name="b" options={options} value={chosen.b} />
        <Button>Compare</Button>
      </form>,
      <Summary {...comparison} />,
      <Card
        flush
        id="cases"
        title={which ? "All cases" : "Cases that changed"}
        description={
          cases.length === 0 &&
          (which ? "The two have no case in common." : "Each case has the same reply on both sides.")
        }
        actions={
          <LinkButton small href={pathTo({ cases: which ? undefined : "all" })}>
            {which ? "Only those that changed" : "Show all"}
          </LinkButton>
        }
      >
        <Cases cases={cases} from={from} path={COMPARE.href} query={{ ...chosen, cases: which }} />
      </Card>,
    ]);
  })
  .get("/report", allow("reviewer"), async (c) => {
    const { a, b, format } = queryOf(c, formatSchema.extend({ a: z.string(), b: z.string().optional() }));
    const { filename, mediaType, body } = await comparisonReport(
      await compareRuns(c.var.app.db, c.var.caller.audience, a, b),
      format,
    );
    return sendFile(c, filename, mediaType, body);
  });

function Summary({ a, b, paired, onlyInA, onlyInB, differences, changed, notes }: Comparison): Html {
  const count = (wanted: ChangedCase["change"]): string =>
    whole(changed.filter(({ change }) => change === wanted).length);
  const missing = differences.filter(({ change }) => change === null);
  const pathTo = (format: string): string =>
    withQuery(`${COMPARE.href}/report`, { a: referenceOf(a), b: referenceOf(b), format });
  return (
    <>
      {notes.map((note) => (
        <Notice tone="warning">{note}</Notice>
      ))}
      <div class="stats">
        <Stat label="Cases in both" value={whole(paired)}>
          {onlyInA + onlyInB > 0 && `${whole(onlyInA)} only in A, ${whole(onlyInB)} only in B`}
        </Stat>
        <Stat label="Regressed in B" value={count("regressed")} />
        <Stat label="Improved in B" value={count("improved")} />
        <Stat label="Only reworded" value={count("reworded")} />
      </div>
      <Card
        flush
        title="Paired differences"
        description={`A: ${a.description}. B: ${b.description}.`}
        actions={<Downloads pathTo={pathTo} except="junit" />}
      >
        <Table
          label="Paired differences"
          columns={COLUMNS}
          rows={differences.filter(({ change }) => change !== null)}
        />
        {missing.length > 0 && (
          <div class="card-note muted small">
            {missing.map(({ label, notComputed }) => (
              <p>{`${label} is ${NOT_COMPUTED}: ${notComputed}.`}</p>
            ))}
          </div>
        )}
      </Card>
    </>
  );
}

function NothingToCompare(): Html {
  return (
    <Card>
      <Empty icon="flask" title="Nothing to compare yet">
        It takes two runs, or one with two variants. Run <code>kb eval run SUITE.yaml</code> before a change and after
        it.
      </Empty>
    </Card>
  );
}
