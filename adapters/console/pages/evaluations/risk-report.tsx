import {
  type ClaimResult,
  type HallucinationReport,
  PART_LABELS,
  type PartName,
  SOURCE_LABELS,
} from "../../../../src/evals/hallucination/report.ts";
import { Bars } from "../../ui/bars.tsx";
import { Excerpt } from "../../ui/evidence.tsx";
import type { Html, Tone } from "../../ui/html.ts";
import { Card } from "../../ui/layout.tsx";
import { ExternalLink } from "../../ui/markdown.tsx";
import { SHARES } from "../../ui/scale.ts";
import { Badge, Notice } from "../../ui/status.tsx";

const VERDICTS: Record<ClaimResult["verdict"], { label: string; tone: Tone }> = {
  supported: { label: "Supported", tone: "good" },
  contradicted: { label: "Contradicted", tone: "bad" },
  unverified: { label: "Unverified", tone: "warning" },
};

export const PARTS = Object.keys(PART_LABELS) as PartName[];

export const riskText = (value: number | null): string => value?.toFixed(2) ?? "not computed";

export function Flag({ flagged }: Pick<HallucinationReport, "flagged">): Html {
  if (flagged === null) return <Badge>Claims nothing</Badge>;
  return flagged ? (
    <Badge tone="bad" icon="warning">
      Flagged
    </Badge>
  ) : (
    <Badge tone="good" icon="check">
      Not flagged
    </Badge>
  );
}

export function RiskReport({ risk, flagged, threshold, audited, parts, claims, notes }: HallucinationReport): Html {
  const points = PARTS.map((name) => {
    const { value, weight } = parts[name];
    return { value: value ?? 0, text: value === null ? riskText(value) : `${riskText(value)} × ${weight}` };
  });
  return (
    <>
      <Card
        title="Risk"
        description={`Flagged from ${threshold}. By the free checks${audited ? " and a model's audit" : " alone"}.`}
      >
        <p class="row risk">
          <strong>{risk === null ? "–" : riskText(risk)}</strong>
          <Flag flagged={flagged} />
        </p>
        <Bars
          labels={PARTS.map((name) => PART_LABELS[name])}
          series={[{ name: "Value", points }]}
          show={riskText}
          scale={SHARES}
        />
        <div class="muted small">
          {PARTS.map((name) => (
            <p>{`${PART_LABELS[name]}: ${parts[name].detail}`}</p>
          ))}
        </div>
        {notes.map((note) => (
          <Notice>{note}</Notice>
        ))}
      </Card>
      {claims.length > 0 && (
        <Card title="Claims">
          {claims.map((claim) => (
            <Claim {...claim} />
          ))}
        </Card>
      )}
    </>
  );
}

function Claim({ text, verdict, reason, source, hits }: ClaimResult): Html {
  const reasons = [verdict !== "supported" && reason, ...hits.map((hit) => !reason.includes(hit.reason) && hit.reason)];
  return (
    <div class="claim wide">
      <Badge tone={VERDICTS[verdict].tone}>{VERDICTS[verdict].label}</Badge>
      <div>
        <p dir="auto">{text}</p>
        <ul class="muted small">{reasons.map((why) => why && <li>{why}</li>)}</ul>
        {source && (
          <Excerpt
            source={source.name && <ExternalLink href={source.url}>{source.name}</ExternalLink>}
            where={`${verdict === "unverified" ? "nearest in" : "from"} ${SOURCE_LABELS[source.kind]}`}
          >
            {source.quote && (
              <blockquote class="small" dir="auto">
                {source.quote}
              </blockquote>
            )}
          </Excerpt>
        )}
      </div>
    </div>
  );
}
