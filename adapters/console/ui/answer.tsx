import { locationOf } from "../../../src/answer/citations.ts";
import type { Answered, Citation, Outcome, Refused, Status } from "../../../src/answer/outcome.ts";
import { sourcePath } from "../../../src/answer/source-path.ts";
import { standingOf } from "../../../src/answer/standing.ts";
import { oneLine, truncate } from "../../../src/text/clean.ts";
import { ChartView } from "./chart.tsx";
import { type Child, type Html, type Tone, webUrl } from "./html.ts";
import { Icon, type IconName } from "./icon.tsx";
import { Markdown } from "./markdown.tsx";
import { Badge } from "./status.tsx";

const SHORT_QUOTE = 240;

export const STATUSES: Record<Status, { label: string; tone: Tone; icon: IconName }> = {
  verified: { label: "Verified", tone: "good", icon: "check" },
  approved: { label: "Approved", tone: "good", icon: "check" },
  quoted: { label: "Quoted", tone: "accent", icon: "file" },
  unverified: { label: "Not verified", tone: "warning", icon: "warning" },
  clarify: { label: "Asked back", tone: "neutral", icon: "ask" },
  refused: { label: "Refused", tone: "neutral", icon: "cross" },
};

export function StatusBadge({ status }: { status: Status }): Html {
  return <Badge tone={STATUSES[status].tone}>{STATUSES[status].label}</Badge>;
}

/** How far an answer can be trusted, in the bots' words. */
export function Standing({ outcome }: { outcome: Outcome }): Html | null {
  if (outcome.kind === "clarify") return null;
  if (outcome.kind === "refused") return <Badge icon="search">Not answered</Badge>;
  const standing = standingOf(outcome);
  const { tone, icon } = STATUSES[outcome.status];
  return standing ? (
    <Badge tone={tone} icon={icon === "file" && outcome.citations[0]?.kind === "sql" ? "table" : icon}>
      {standing}
    </Badge>
  ) : null;
}

interface AnswerViewProps {
  /** The recorded answer's id. */
  id: string;
  outcome: Outcome;
}

/** An answer with its footnotes, or a refusal with what came closest. */
export function AnswerView({ id, outcome }: AnswerViewProps): Html {
  const citations = outcome.kind === "answered" ? outcome.citations : [];
  return (
    <div class="answer">
      <Markdown text={outcome.text} words={(text) => withMarks(text, citations, id)} />
      {outcome.kind === "answered" && outcome.chart && (
        <div class="answer-chart">
          <ChartView chart={outcome.chart} />
        </div>
      )}
      {outcome.kind !== "clarify" && outcome.notes.map((note) => <p class="muted">{note}</p>)}
      {outcome.kind === "answered" && <Sources id={id} outcome={outcome} />}
      {outcome.kind === "refused" && <NearMisses id={id} outcome={outcome} />}
    </div>
  );
}

function linkTo(citation: Citation, id: string): Record<string, string | undefined> {
  if (citation.kind === "web") return { href: webUrl(citation.url), target: "_blank", rel: "noreferrer" };
  return { href: sourcePath(id, citation.n), "data-source": "" };
}

function withMarks(text: string, citations: Citation[], id: string): Child[] {
  return text.split(/( ?\[\d+\])/).map((piece) => {
    const citation = citations.find(({ n }) => piece.trim() === `[${n}]`);
    if (!citation) return piece;
    const link = linkTo(citation, id);
    return (
      <a class="mark" title={citation.document} {...link}>
        <span class="visually-hidden">Footnote </span>
        {citation.n}
      </a>
    );
  });
}

function Sources({ id, outcome: { citations, status } }: AnswerViewProps & { outcome: Answered }): Html {
  const own = citations.filter(({ kind }) => kind !== "web");
  const web = citations.filter(({ kind }) => kind === "web");
  // A quoted answer is its quotes, so they are not shown twice.
  const quotes = status !== "quoted";
  return (
    <>
      <Footnotes title="Sources" id={id} citations={own} quotes={quotes} />
      <Footnotes title="From the web" id={id} citations={web} quotes={quotes} />
    </>
  );
}

function NearMisses({ id, outcome: { closest, nearest } }: AnswerViewProps & { outcome: Refused }): Html {
  return (
    <>
      <Footnotes title="Closest I found" id={id} citations={closest ? [closest] : []} quotes />
      {nearest.length > 0 && <p class="muted small">Nearest documents: {nearest.join(", ")}</p>}
    </>
  );
}

interface FootnotesProps {
  title: string;
  id: string;
  citations: Citation[];
  quotes: boolean;
}

function Footnotes({ title, id, citations, quotes }: FootnotesProps): Html | null {
  if (citations.length === 0) return null;
  return (
    <div class="footnotes">
      <p class="eyebrow">{title}</p>
      <ul>
        {citations.map((citation) => (
          <li>
            <a class="footnote" {...linkTo(citation, id)}>
              <span class="mark">{citation.n}</span>
              <span class="footnote-body">
                <span>
                  <strong>{citation.document}</strong> <span class="muted">{locationOf(citation)}</span>
                </span>
                {citation.kind === "sql" ? (
                  <span class="muted mono one-line">{short(citation.sql)}</span>
                ) : (
                  quotes && <q class="muted">{short(citation.quote)}</q>
                )}
              </span>
              <Icon name={citation.kind === "web" ? "external" : "right"} />
            </a>
          </li>
        ))}
      </ul>
    </div>
  );
}

const short = (evidence: string): string => truncate(oneLine(evidence), SHORT_QUOTE);
