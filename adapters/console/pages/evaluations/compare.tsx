import { Hono } from "hono";
import { z } from "zod";
import { comparisonReport } from "../../../../src/evals/reports/report.ts";
import {
  type CasePair,
  compare,
  compareRuns,
  pairsOf,
  type SideName,
  sidesOf,
} from "../../../../src/evals/runs/compare.ts";
import { listRuns, readRun } from "../../../../src/evals/runs/read.ts";
import type { Run } from "../../../../src/evals/runs/run.ts";
import { allow } from "../../../http/guard.ts";
import { sendFile } from "../../download.ts";
import { type ConsoleEnv, queryOf } from "../../page.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Select } from "../../ui/form.tsx";
import { type Html, withQuery } from "../../ui/html.ts";
import { Card, Empty } from "../../ui/layout.tsx";
import { offsetSchema } from "../../ui/navigation.tsx";
import { Badge } from "../../ui/status.tsx";
import { Cases, type ShownCase } from "./cases.tsx";
import { referenceOf, Summary, TONES } from "./differences.tsx";
import { COMPARE, showTab } from "./frame.tsx";
import { formatSchema } from "./reports.tsx";

const OFFERED_RUNS = 50;

const choiceSchema = z.object({
  run: z.coerce.number().optional(),
  a: z.string().optional(),
  b: z.string().optional(),
  cases: z.literal("all").optional(),
  from: offsetSchema.default(0),
});

const sideText = ({ run, suite, name, variant }: Omit<SideName, "description">): string =>
  `Run ${run}: ${name ?? suite}, ${variant}`;

/** A run's first two variants, or else the run and the one nearest before it, of its own suite if there is one. */
function likelyPair(runs: Run[], id = runs[0]?.id): { a?: string; b?: string } {
  const run = runs.find((one) => one.id === id);
  const [first, second] = run?.variants ?? [];
  if (!run || !first) return {};
  if (second) return { a: `${id}:${first.name}`, b: `${id}:${second.name}` };
  const others = [...runs.filter((one) => one.id < run.id), ...runs.filter((one) => one.id > run.id)];
  const other = others.find(({ suite }) => suite === run.suite) ?? others[0];
  return other ? { a: String(Math.min(run.id, other.id)), b: String(Math.max(run.id, other.id)) } : {};
}

export const compareRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("reviewer"), async (c) => {
    const { app, caller } = c.var;
    const { cases: which, from, run, ...given } = queryOf(c, choiceSchema);
    const { items: runs } = await listRuns(app.db, caller.audience, { limit: OFFERED_RUNS });
    const offered = runs.flatMap(({ id, suite, name, variants }) =>
      variants.map((variant) => ({ run: id, suite, name, variant: variant.name })),
    );
    const { a, b } = { ...likelyPair(runs, run), ...given };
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
