import { type Experiment, nextStage } from "../../../../src/quality/experiments/experiment.ts";
import type { Report } from "../../../../src/quality/experiments/report.ts";
import { methodText, recommendationText, stateText } from "../../../../src/quality/experiments/text.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Form } from "../../ui/form.tsx";
import type { Html, Tone } from "../../ui/html.ts";
import { Card, PageHeader } from "../../ui/layout.tsx";
import { Markdown } from "../../ui/markdown.tsx";
import { Badge, Notice, Time } from "../../ui/status.tsx";
import { Findings } from "./experiment-findings.tsx";
import { EXPERIMENTS } from "./frame.tsx";

const STATES: Record<Experiment["state"], Tone> = {
  running: "accent",
  shipped: "good",
  "rolled-back": "bad",
  stopped: "neutral",
  reverted: "neutral",
};

export const pathOf = ({ name }: Experiment): string => `${EXPERIMENTS.href}/${encodeURIComponent(name)}`;

export function StateBadge(experiment: Experiment): Html {
  return <Badge tone={STATES[experiment.state]}>{stateText(experiment)}</Badge>;
}

export function ExperimentReport({ report, isInProduction }: { report: Report; isInProduction: boolean }): Html {
  const { experiment, recommendation } = report;
  const { name, state, reason, design, startedAt } = experiment;
  return (
    <>
      <PageHeader
        title={name}
        back={EXPERIMENTS}
        description={["Started ", <Time at={startedAt} />, ". ", design.hypothesis]}
      >
        <StateBadge {...experiment} />
        <LinkButton small icon="download" href={`${pathOf(experiment)}/report`} download="">
          Report
        </LinkButton>
      </PageHeader>
      {state === "rolled-back" && <Notice tone="bad">It was rolled back. {reason}</Notice>}
      <Card title="Recommendation">
        <Markdown text={recommendationText(recommendation)} />
        <div class="method muted">
          <Markdown text={methodText(report)} />
        </div>
        <Stages {...experiment} />
        <Actions report={report} isInProduction={isInProduction} />
      </Card>
      <Findings {...report} />
    </>
  );
}

function Stages({ design, percent }: Experiment): Html {
  return (
    <ol class="stages small" aria-label="The stages, as shares of people">
      {design.stages.map((stage) => (
        <li class={stage <= percent ? "reached" : "muted"} aria-current={stage === percent ? "step" : undefined}>
          {stage}%
        </li>
      ))}
    </ol>
  );
}

function Actions({
  report: { experiment, recommendation },
  isInProduction,
}: {
  report: Report;
  isInProduction: boolean;
}): Html {
  const { state, design } = experiment;
  const [path, next] = [pathOf(experiment), nextStage(experiment)];
  const ship = ({ name }: { name: string }): Html => {
    const advised = recommendation.action === "ship" && recommendation.variant === name;
    const question = `${advised ? "" : "The report does not recommend this. "}Answer everyone with ${name} from now on?`;
    return (
      <Form action={`${path}/ship`} class="row" values={{ variant: name, force: String(!advised) }} confirm={question}>
        <Button look={advised ? "primary" : undefined}>{advised ? `Ship ${name}` : `Ship ${name} anyway`}</Button>
      </Form>
    );
  };
  return (
    <div class="row">
      {state === "running" && next && (
        <Form action={`${path}/widen`} class="row" confirm={`Take in ${next}% of people now, without waiting?`}>
          <Button>Advance to {next}%</Button>
        </Form>
      )}
      {state !== "shipped" && design.arms.slice(1).map(ship)}
      {state === "running" && (
        <Form
          action={`${path}/stop`}
          class="row"
          confirm="Stop the experiment for good? Everyone is answered as in production, and the report stays."
        >
          <Button look="danger">Stop</Button>
        </Form>
      )}
      {isInProduction && (
        <Form action={`${path}/revert`} class="row" confirm={`Take ${experiment.winner} out of production?`}>
          <Button look="danger">Revert</Button>
        </Form>
      )}
    </div>
  );
}
