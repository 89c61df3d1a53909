import { faultsOf, score, time, VERDICT_WORDS } from "../../../../src/evals/reports/figures.ts";
import { replyText } from "../../../../src/evals/reports/run-outline.ts";
import type { Result, RunCase, Verdict } from "../../../../src/evals/runs/run.ts";
import { labelOf, type MetricName } from "../../../../src/evals/scoring/catalog.ts";
import type { Child, Html, Tone } from "../../ui/html.ts";
import { SlicePager } from "../../ui/navigation.tsx";
import { Badge } from "../../ui/status.tsx";

const PAGE_SIZE = 25;

const TONES: Record<Verdict, Tone> = {
  correct: "good",
  rightlyRefused: "good",
  wrong: "bad",
  error: "bad",
  refused: "warning",
  unchecked: "neutral",
};

export interface ShownCase extends Pick<RunCase, "question" | "reference" | "tags"> {
  badge?: Child;
  sides: { name: string; k: number; result: Result }[];
}

interface CasesProps {
  cases: ShownCase[];
  from: number;
  path: string;
  query?: Record<string, string | undefined>;
}

/** One page of cases, each with its replies side by side. */
export function Cases({ cases, from, path, query }: CasesProps): Html {
  const shown = cases.slice(from, from + PAGE_SIZE);
  return (
    <>
      <div class="outline">
        {shown.map(({ question, reference, tags, badge, sides }) => (
          <div class="entry">
            <div class="row">
              <h3 dir="auto">{question}</h3>
              {badge}
              {tags.length > 0 && <span class="muted small">{tags.join(", ")}</span>}
            </div>
            {reference && <p class="muted">Reference: {reference}</p>}
            <div class="sides">
              {sides.map((side) => (
                <Side {...side} />
              ))}
            </div>
          </div>
        ))}
      </div>
      <SlicePager offset={from} limit={PAGE_SIZE} total={cases.length} path={path} query={query} />
    </>
  );
}

function Side({ name, k, result }: ShownCase["sides"][number]): Html {
  const { verdict, ms, reply, scores } = result;
  const scored = Object.entries(scores).map(([metric, value]) => `${labelOf(metric as MetricName, k)} ${score(value)}`);
  return (
    <div class="side">
      <p class="row small">
        <strong>{name}</strong>
        <Badge tone={TONES[verdict]}>{VERDICT_WORDS[verdict]}</Badge>
        <span class="muted">{ms !== null && time(ms)}</span>
      </p>
      <p dir="auto">{reply?.text ?? replyText(result)}</p>
      {reply && reply.cited.length > 0 && <p class="muted small">Cites {reply.cited.join(", ")}.</p>}
      {faultsOf(result) && <p class="muted small">{faultsOf(result)}</p>}
      {scored.length > 0 && (
        <details class="muted small">
          <summary>Scores</summary>
          {scored.join(" · ")}
        </details>
      )}
    </div>
  );
}
