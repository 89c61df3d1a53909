import type { Verdict } from "../../../../src/quality/review/verdicts.ts";
import type { Html, Tone } from "../../ui/html.ts";
import { Badge } from "../../ui/status.tsx";

export const VERDICT_LOOKS: Record<Verdict, { label: string; tone: Tone; key: string }> = {
  correct: { label: "Correct", tone: "good", key: "C" },
  incomplete: { label: "Incomplete", tone: "warning", key: "I" },
  wrong: { label: "Wrong", tone: "bad", key: "W" },
};

export function VerdictBadge({ verdict }: { verdict: Verdict | "waiting" }): Html {
  if (verdict === "waiting") return <Badge icon="inbox">In review</Badge>;
  return <Badge tone={VERDICT_LOOKS[verdict].tone}>{VERDICT_LOOKS[verdict].label}</Badge>;
}
