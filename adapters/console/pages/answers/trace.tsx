import type { Route } from "../../../../src/answer/findings.ts";
import type { ModelCall } from "../../../../src/answer/trace.ts";
import type { FullAnswer } from "../../../../src/quality/answers/read.ts";
import { oneLine, truncate } from "../../../../src/text/clean.ts";
import { duration, money, whole } from "../../../../src/text/units.ts";
import { StatusBadge } from "../../ui/answer.tsx";
import { Bars } from "../../ui/bars.tsx";
import { ChartView } from "../../ui/chart.tsx";
import { Cited, Marked } from "../../ui/evidence.tsx";
import type { Html } from "../../ui/html.ts";
import { Card, Facts, PageHeader } from "../../ui/layout.tsx";
import { Badge, Notice, Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import type { NameOf } from "../dimensions.ts";
import { Checks } from "./checks.tsx";
import { Passages, Queries, Web } from "./gathered.tsx";
import { Judged, Reviews, Votes } from "./opinions.tsx";
import { Signals } from "./signals.tsx";

const LONGEST_TITLE = 120;

const ROUTES: Record<Route, string> = {
  approved: "An approved answer",
  overview: "The overview",
  passages: "Passages",
  sql: "SQL",
  both: "Passages and SQL",
  web: "The web",
  none: "No source",
};

/** In the order in which they are taken, which a stored trace doesn't keep. */
const STEPS: Record<string, string> = {
  approved: "Approved answers",
  understand: "Understand",
  search: "Search",
  web: "Search the web",
  sql: "Write and run SQL",
  compute: "Compute",
  draft: "Draft",
  verify: "Verify",
  quote: "Quote",
};

const CALLS: Column<ModelCall>[] = [
  { title: "Task", cell: ({ task }) => task },
  {
    title: "Model",
    kind: "main",
    cell: ({ model, fault }) => [model, " ", fault && <Badge tone="bad">{fault}</Badge>],
  },
  { title: "Tokens in", kind: "number", cell: ({ inputTokens }) => whole(inputTokens) },
  { title: "Tokens out", kind: "number", cell: ({ outputTokens }) => whole(outputTokens) },
  { title: "Took", kind: "number", cell: ({ ms }) => duration(ms) },
];

const titleOf = ({ question }: FullAnswer): string => truncate(oneLine(question), LONGEST_TITLE);

export function Trace({ answer, nameOf }: { answer: FullAnswer; nameOf: NameOf }): Html {
  const { status, withheld, modelFailure, calls } = answer;
  return (
    <>
      <PageHeader title={titleOf(answer)} back={{ href: "/answers", label: "Answers" }}>
        <StatusBadge status={status} />
        <Signals {...answer} />
      </PageHeader>
      {withheld && (
        <Notice>
          It drew on a document that has been removed, or is not open to you. What may repeat its words is left out.
        </Notice>
      )}
      {modelFailure && <Notice tone="warning">The model failed. {modelFailure}</Notice>}
      <div class="trace">
        <div class="stack">
          <Reply {...answer} />
          <Checks {...answer} />
          <Queries {...answer} />
          <Passages {...answer} />
          <Web {...answer} />
          {calls.length > 0 && (
            <Card flush title="Model calls">
              <Table label="Model calls" columns={CALLS} rows={calls} />
            </Card>
          )}
        </div>
        <div class="stack">
          <Record answer={answer} nameOf={nameOf} />
          <Steps {...answer} />
          <Votes {...answer} />
          <Judged {...answer} />
          <Reviews {...answer} />
        </div>
      </div>
    </>
  );
}

function Reply(answer: FullAnswer): Html {
  const { question, earlier, understood, outcome } = answer;
  const citations = outcome.kind === "answered" ? outcome.citations : [];
  const wordings = {
    "In full": titleOf(answer) !== oneLine(question) && question,
    "A follow-up to": earlier,
    "Understood as": understood?.question,
    "Searched for": understood?.query !== question && understood?.query,
  };
  return (
    <Card title="Answer">
      {Object.entries(wordings).map(
        ([label, words]) =>
          words && (
            <p>
              <span class="muted">{label}: </span>
              <bdi>{words}</bdi>
            </p>
          ),
      )}
      <Marked text={outcome.text} citations={citations} />
      {outcome.kind !== "clarify" && outcome.notes.map((note) => <p class="muted">{note}</p>)}
      {outcome.kind === "answered" && outcome.chart && <ChartView chart={outcome.chart} />}
      {outcome.kind === "refused" &&
        outcome.closest && [<p class="eyebrow">Came closest</p>, <Cited citation={outcome.closest} />]}
      {citations.length > 0 && <hr />}
      {citations.map((citation) => (
        <Cited citation={citation} />
      ))}
    </Card>
  );
}

function Record({ answer, nameOf }: { answer: FullAnswer; nameOf: NameOf }): Html {
  const { id, askedAt, channel, route, model, promptVersion, tokens, cost, outcome } = answer;
  const facts = {
    Asked: <Time at={askedAt} />,
    Channel: nameOf("channel", channel),
    Route: route && ROUTES[route],
    "Reason for refusing": outcome.kind === "refused" && outcome.reason,
    Model: model ?? "None",
    "Prompt version": promptVersion && nameOf("promptVersion", promptVersion),
    Tokens: tokens > 0 && whole(tokens),
    Cost: cost !== null && money(cost),
  };
  return (
    <Card title="Record">
      <Facts facts={facts} />
      <p class="muted small mono">{id}</p>
    </Card>
  );
}

function Steps({ timings, ms }: FullAnswer): Html {
  const taken = [...new Set([...Object.keys(STEPS), ...Object.keys(timings)])].filter((step) => step in timings);
  const series = [{ name: "Time", points: taken.map((step) => ({ value: timings[step] ?? 0 })) }];
  return (
    <Card title="Steps" description={`${duration(ms)} in all. Some steps run side by side.`}>
      {taken.length > 0 && <Bars labels={taken.map((step) => STEPS[step] ?? step)} series={series} show={duration} />}
    </Card>
  );
}
