import { Hono } from "hono";
import { z } from "zod";
import { withinBudget } from "../../../../src/bot/budget.ts";
import { KbError, messageOf } from "../../../../src/errors.ts";
import {
  type BatchResult,
  batchIn,
  batchSummary,
  checkBatch,
  resultsAsCsv,
} from "../../../../src/evals/hallucination/batch.ts";
import { checkHallucination } from "../../../../src/evals/hallucination/check.ts";
import type { StoredReport } from "../../../../src/evals/hallucination/report.ts";
import { type HallucinationRequest, parseRequest } from "../../../../src/evals/hallucination/request.ts";
import { findReport, listReports, saveReport } from "../../../../src/evals/hallucination/stored.ts";
import { oneLine, truncate } from "../../../../src/text/clean.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleContext, type ConsoleEnv, formOf, idOf } from "../../page.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Field, Form, TextArea } from "../../ui/form.tsx";
import { type Child, type Html, withQuery } from "../../ui/html.ts";
import { Card, Empty } from "../../ui/layout.tsx";
import { Pager } from "../../ui/navigation.tsx";
import { Badge, Notice, Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { PLAYGROUND, showTab } from "./frame.tsx";
import { Flag, RiskReport, riskText } from "./risk-report.tsx";
import { uploadOf } from "./upload.ts";

const PAGE_SIZE = 10;
const LONGEST_OUTPUT = 140;
/** The browser waits for them all, and each may take a model's call. */
const MOST_ROWS = 100;

type Row = BatchResult<StoredReport>;

function Output({ reportId, output, model, promptVersion, checkedAt }: StoredReport): Html {
  return (
    <>
      <a href={`${PLAYGROUND.href}/${reportId}`} dir="auto">
        {truncate(oneLine(output), LONGEST_OUTPUT)}
      </a>
      <p class="muted small">
        <Time at={checkedAt} />
        {[model, promptVersion].map((label) => label && ` · ${label}`)}
      </p>
    </>
  );
}

const EARLIER: Column<StoredReport>[] = [
  { title: "Output", kind: "main", cell: (report) => <Output {...report} /> },
  { title: "Risk", kind: "number", cell: ({ risk }) => riskText(risk) },
  { title: "Result", cell: (report) => <Flag {...report} /> },
];

const BATCH: Column<Row>[] = [
  { title: "Row", cell: ({ id }) => truncate(String(id), LONGEST_OUTPUT) },
  {
    title: "Output",
    kind: "main",
    cell: (row) => ("report" in row ? <Output {...row.report} /> : messageOf(row.error)),
  },
  { title: "Risk", kind: "number", cell: (row) => ("report" in row ? riskText(row.report.risk) : "–") },
  {
    title: "Result",
    cell: (row) => ("report" in row ? <Flag {...row.report} /> : <Badge tone="warning">Not checked</Badge>),
  },
];

async function check({ var: { app, caller } }: ConsoleContext, request: HallucinationRequest): Promise<StoredReport> {
  return saveReport(app.db, await checkHallucination(request, caller.audience, await withinBudget(app)), caller.id);
}

async function showPlayground(c: ConsoleContext, report?: StoredReport, batch?: Child): Promise<Response> {
  const { items, next } = await listReports(c.var.app.db, c.var.caller, {
    limit: PAGE_SIZE,
    cursor: c.req.query("cursor"),
  });
  return showTab(c, PLAYGROUND, [
    batch,
    <div class="columns playground">
      <Card
        title="Check an output for made-up claims"
        description="Against the reference text, then approved answers, then the knowledge base."
      >
        <Form action={PLAYGROUND.href}>
          <TextArea label="Prompt (optional)" name="prompt" rows={2} value={report?.prompt} dir="auto" />
          <TextArea label="Output" name="output" rows={5} value={report?.output} dir="auto" required />
          <TextArea
            label="Reference text (optional)"
            name="reference"
            value={report?.reference ?? undefined}
            dir="auto"
          />
          <div class="fields">
            <Field label="Model (for trends)" name="model" value={report?.model ?? undefined} />
            <Field
              label="Prompt version (for trends)"
              name="promptVersion"
              value={report?.promptVersion ?? undefined}
            />
          </div>
          <Button look="primary">Check</Button>
        </Form>
      </Card>
      {report ? (
        <div class="stack" tabindex={-1} autofocus={c.req.method === "POST"}>
          <RiskReport {...report} />
        </div>
      ) : (
        <Card>
          <Empty icon="search" title="The report appears here">
            Paste what any model said, and press Check. You get its risk, the parts of that, and a verdict on each
            claim.
          </Empty>
        </Card>
      )}
    </div>,
    <Card
      title="Check a file"
      description={`CSV, JSON or JSON Lines, of up to ${MOST_ROWS} rows. It needs a column named output, and may have prompt, reference, model and prompt version.`}
    >
      <Form upload action={`${PLAYGROUND.href}/import`}>
        <Field bare label="A file of outputs" type="file" name="file" accept=".csv,.tsv,.txt,.json,.jsonl" required />
        <Button icon="upload">Check the file</Button>
      </Form>
    </Card>,
    items.length > 0 && !batch && (
      <Card flush id="earlier" title="Earlier checks">
        <Table label="Earlier checks" columns={EARLIER} rows={items} />
        <Pager next={next !== null && `${withQuery(PLAYGROUND.href, { cursor: next })}#earlier`} />
      </Card>
    ),
  ]);
}

function Batch({ name, rows, warnings }: { name: string; rows: Row[]; warnings: string[] }): Html {
  // What is stored has neither the rows' ids nor the documents' words, so the page itself carries the results.
  const csv = `data:text/csv;charset=utf-8;base64,${Buffer.from(resultsAsCsv(rows)).toString("base64")}`;
  const download = (
    <LinkButton href={csv} download="hallucination-results.csv" icon="download" autofocus>
      Results as CSV
    </LinkButton>
  );
  return (
    <>
      {warnings.map((warning) => (
        <Notice tone="warning">{warning}</Notice>
      ))}
      <Card flush title={name} description={batchSummary(rows)} actions={download}>
        <Table label="The file's results" columns={BATCH} rows={rows} />
      </Card>
    </>
  );
}

export const playgroundRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("reviewer"), (c) => showPlayground(c))
  .post("/", allow("reviewer"), async (c) =>
    showPlayground(c, await check(c, parseRequest(await formOf(c, z.looseObject({})), "The form"))),
  )
  .post("/import", allow("reviewer", { upload: true }), async (c) => {
    const { name, text, warnings } = await uploadOf(c);
    const records = batchIn(text, name);
    if (records.length > MOST_ROWS)
      throw new KbError(
        "too-large",
        `${name} has over ${MOST_ROWS} rows. Split it, or use kb eval hallucination --batch FILE.`,
      );
    const rows: Row[] = [];
    for await (const row of checkBatch(records, (request) => check(c, request))) {
      // A fault of ours may quote SQL or a path, which is for the log and not the page.
      if ("error" in row && !(row.error instanceof KbError)) throw row.error;
      c.req.raw.signal.throwIfAborted();
      rows.push(row);
    }
    return showPlayground(c, undefined, <Batch name={name} rows={rows} warnings={warnings} />);
  })
  .get("/:id", allow("reviewer"), async (c) =>
    showPlayground(c, await findReport(c.var.app.db, c.var.caller, idOf(c))),
  );
