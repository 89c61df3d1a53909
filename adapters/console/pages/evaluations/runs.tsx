import { Hono } from "hono";
import { z } from "zod";
import { counted } from "../../../../src/evals/reports/figures.ts";
import { runReport } from "../../../../src/evals/reports/report.ts";
import { runOutline } from "../../../../src/evals/reports/run-outline.ts";
import { listRuns, readRun } from "../../../../src/evals/runs/read.ts";
import type { Run, RunWithCases, VariantSummary } from "../../../../src/evals/runs/run.ts";
import { plural } from "../../../../src/text/clean.ts";
import { allow } from "../../../http/guard.ts";
import { sendFile } from "../../download.ts";
import { type ConsoleContext, type ConsoleEnv, idOf, queryOf, show } from "../../page.ts";
import { LinkButton } from "../../ui/button.tsx";
import { type Html, withQuery } from "../../ui/html.ts";
import { Card, Empty, PageHeader } from "../../ui/layout.tsx";
import { offsetSchema, Pager, Tabs } from "../../ui/navigation.tsx";
import { Badge, Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { Cases } from "./cases.tsx";
import { COMPARE, RUNS, showTab } from "./frame.tsx";
import { Sections } from "./outline.tsx";
import { Downloads, formatSchema } from "./reports.tsx";

const PAGE_SIZE = 25;
/** Of each kind of failure. The tab of cases has them all. */
const MOST_FAILURES = 20;

const pathOf = ({ id }: Run): string => `/evaluations/runs/${id}`;

function perVariant(title: string, text: (summary: VariantSummary) => string, minor = true): Column<Run> {
  return { title, minor, cell: ({ summary }) => (summary.length > 0 ? summary.map((one) => <p>{text(one)}</p>) : "–") };
}

const COLUMNS: Column<Run>[] = [
  {
    title: "Run",
    kind: "main",
    cell: (run) => (
      <>
        <a href={pathOf(run)}>{`${run.id}. ${run.suite}${run.name ? ` (${run.name})` : ""}`}</a>
        <p class="muted small">
          <Time at={run.startedAt} /> · {plural(run.total, "case")}
        </p>
      </>
    ),
  },
  perVariant("Variant", ({ variant }) => variant),
  perVariant("Passed", ({ passRate }) => counted(passRate)),
  perVariant("Wrong answers", ({ wrongRate }) => counted(wrongRate)),
  perVariant("Refusals", ({ refusalRate }) => counted(refusalRate)),
  { title: "Gates", cell: (run) => <State {...run} /> },
];

function State({ state, gates, done, total }: Run): Html {
  if (state === "running") return <Badge tone="accent">{`Running: ${done} of ${total}`}</Badge>;
  if (state === "interrupted") return <Badge tone="warning">Interrupted</Badge>;
  if (gates.length === 0) return <Badge>None set</Badge>;
  return state === "passed" ? (
    <Badge tone="good" icon="check">
      Passed
    </Badge>
  ) : (
    <Badge tone="bad" icon="cross">
      Failed
    </Badge>
  );
}

function NoRuns(): Html {
  return (
    <Card>
      <Empty icon="flask" title="No runs yet">
        A run puts a suite of questions through the real answer path, and scores the replies. Start one with{" "}
        <code>kb eval run SUITE.yaml</code>. There is an example in <code>evals/suite.yaml</code>.
      </Empty>
    </Card>
  );
}

const runOf = (c: ConsoleContext): Promise<RunWithCases> => readRun(c.var.app.db, c.var.caller.audience, idOf(c));

function showRun(c: ConsoleContext, run: RunWithCases, content: Html): Response | Promise<Response> {
  const { title } = runOutline(run, 0);
  const tabs = [
    { href: pathOf(run), label: "Report" },
    { href: `${pathOf(run)}/cases`, label: "Cases", count: run.cases.length },
  ];
  return show(
    c,
    { title },
    <>
      <PageHeader title={title} back={RUNS}>
        <Downloads pathTo={(format) => withQuery(`${pathOf(run)}/report`, { format })} />
        <LinkButton small look="primary" href={withQuery(COMPARE.href, { run: run.id })}>
          Compare
        </LinkButton>
      </PageHeader>
      <Tabs label="The run" tabs={tabs} current={c.req.path} />
      {content}
    </>,
  );
}

export const runRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("reviewer"), async (c) => {
    const { items, next } = await listRuns(c.var.app.db, c.var.caller.audience, {
      limit: PAGE_SIZE,
      cursor: c.req.query("cursor"),
    });
    if (items.length === 0) return showTab(c, RUNS, <NoRuns />);
    return showTab(
      c,
      RUNS,
      <Card flush>
        <Table label="Runs" columns={COLUMNS} rows={items} />
        <Pager next={next !== null && withQuery(RUNS.href, { cursor: next })} />
      </Card>,
    );
  })
  .get("/runs/:id", allow("reviewer"), async (c) => {
    const run = await runOf(c);
    return showRun(c, run, <Sections blocks={runOutline(run, MOST_FAILURES).blocks} />);
  })
  .get("/runs/:id/cases", allow("reviewer"), async (c) => {
    const [run, { from }] = [await runOf(c), queryOf(c, z.object({ from: offsetSchema.default(0) }))];
    const cases = run.cases.map((given) => ({
      ...given,
      sides: run.variants.flatMap(({ name }) => {
        const result = given.results[name];
        return result ? { name, k: run.k, result } : [];
      }),
    }));
    return showRun(
      c,
      run,
      <Card
        flush
        title="Each case, with its replies"
        description={cases.length === 0 && "None has been answered yet. Load the page again in a while."}
      >
        <Cases cases={cases} from={from} path={c.req.path} />
      </Card>,
    );
  })
  .get("/runs/:id/report", allow("reviewer"), async (c) => {
    const { filename, mediaType, body } = await runReport(await runOf(c), queryOf(c, formatSchema).format);
    return sendFile(c, filename, mediaType, body);
  });
