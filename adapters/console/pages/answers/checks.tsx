import type { FullAnswer } from "../../../../src/quality/answers/read.ts";
import { plural } from "../../../../src/text/clean.ts";
import { whole } from "../../../../src/text/units.ts";
import { FAULT } from "../../../../src/verify/finding.ts";
import type { JudgedClaim } from "../../../../src/verify/verify.ts";
import type { Html, Tone } from "../../ui/html.ts";
import { Card, Facts } from "../../ui/layout.tsx";
import { Badge } from "../../ui/status.tsx";

const STATES: Record<JudgedClaim["state"], { label: string; tone: Tone }> = {
  passed: { label: "Passed", tone: "good" },
  failed: { label: "Failed", tone: "bad" },
  withdrawn: { label: "Withdrawn", tone: "neutral" },
  unaudited: { label: "Not audited", tone: "warning" },
};

/** The outcome of each layer of verification that the answer reached. Quoting needs none. */
export function Checks({ layers: { relevance, confinement, length, rounds = [], policy } }: FullAnswer): Html | null {
  if (!relevance) return null;
  const facts = {
    Relevance: `${plural(relevance.found, "passage")} found; ${plural(relevance.sources, "source")} given to the model`,
    "Not in the sources": confinement && (confinement.missing.join("; ") || "Nothing that was asked"),
    "Sources that disagree": confinement?.disagreeing.map((n) => confinement.sources[n - 1]?.title ?? n).join(", "),
    Length:
      length && `${whole(length.drafted)} of ${whole(length.allowed)} characters; ${plural(length.cut, "claim")} cut`,
    Policy:
      policy && `${policy.result} (${policy.mode}); ${policy.posted.length} posted, ${policy.dropped.length} dropped`,
  };
  return (
    <Card title="Checks">
      <Facts facts={facts} />
      {rounds.map((claims, i) => (
        <>
          <hr />
          <h3>{i === 0 ? "The draft's claims" : `After correction ${i}`}</h3>
          {claims.map((claim) => (
            <Claim {...claim} />
          ))}
        </>
      ))}
    </Card>
  );
}

function Claim({ text, state, findings, verdict }: JudgedClaim): Html {
  const { label, tone } = STATES[state];
  return (
    <div class="claim">
      <Badge tone={tone}>{label}</Badge>
      <div>
        <p dir="auto">{text}</p>
        <ul class="muted small">
          {findings.length === 0 && <li>Free checks: nothing found.</li>}
          {findings.map(({ check, reason, risk }) => (
            <li>{`The ${check} check ${risk >= FAULT ? "failed it" : "had a doubt"}: ${reason}`}</li>
          ))}
          {verdict && (
            <li>{`Audit: ${verdict.supported ? "supported" : "not supported"}${verdict.answers ? "" : ", and does not answer the question"}. ${verdict.reason}`}</li>
          )}
        </ul>
      </div>
    </div>
  );
}
