import type { AnswerSummary } from "../../../../src/quality/answers/summary.ts";
import type { Html, Tone } from "../../ui/html.ts";
import { Badge } from "../../ui/status.tsx";
import { VerdictBadge } from "../review/verdicts.tsx";

const JUDGED: Record<NonNullable<AnswerSummary["judged"]>, { label: string; tone: Tone }> = {
  good: { label: "Judged good", tone: "neutral" },
  bad: { label: "Judged bad", tone: "warning" },
  failed: { label: "The judge failed", tone: "neutral" },
};

/** What voters, the judge and reviewers made of an answer. */
export function Signals({ up, down, judged, review }: AnswerSummary): Html {
  const votes = (vote: "up" | "down", count: number): Html | false =>
    count > 0 && (
      <Badge tone={vote === "up" ? "good" : "bad"} icon={vote}>
        {count}
        <span class="visually-hidden"> voted {vote}</span>
      </Badge>
    );
  return (
    <span class="signals">
      {votes("up", up)}
      {votes("down", down)}
      {judged && <Badge tone={JUDGED[judged].tone}>{JUDGED[judged].label}</Badge>}
      {review && <VerdictBadge verdict={review} />}
    </span>
  );
}
