import { differenceText, NOT_COMPUTED, valueText } from "../../../../src/evals/reports/figures.ts";
import type { ChangedCase, Comparison, SideName } from "../../../../src/evals/runs/compare.ts";
import type { Paired } from "../../../../src/evals/runs/differences.ts";
import { pText } from "../../../../src/quality/experiments/recommend.ts";
import { whole } from "../../../../src/text/units.ts";
import { Difference } from "../../ui/bars.tsx";
import { type Html, type Tone, withQuery } from "../../ui/html.ts";
import { Card, Stat } from "../../ui/layout.tsx";
import { Badge, Notice } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { COMPARE } from "./frame.tsx";
import { Downloads } from "./reports.tsx";

export const TONES: Record<NonNullable<Paired["change"]> | ChangedCase["change"], Tone> = {
  better: "good",
  improved: "good",
  worse: "bad",
  regressed: "bad",
  same: "neutral",
  unclear: "neutral",
  reworded: "neutral",
};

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

export const referenceOf = ({ run, variant }: Pick<SideName, "run" | "variant">): string => `${run}:${variant}`;

export function Summary({ a, b, paired, onlyInA, onlyInB, differences, changed, notes }: Comparison): Html {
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
