import { STATUSES } from "../../../../src/quality/answers/list.ts";
import type { AnswerSummary } from "../../../../src/quality/answers/summary.ts";
import { DIMENSIONS } from "../../../../src/quality/figures.ts";
import { VERDICTS } from "../../../../src/quality/review/verdicts.ts";
import type { Page } from "../../../../src/store/page.ts";
import { oneLine, plural, truncate } from "../../../../src/text/clean.ts";
import { duration } from "../../../../src/text/units.ts";
import { STATUSES as STATUS_LOOKS, StatusBadge } from "../../ui/answer.tsx";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Field, SearchField, Select } from "../../ui/form.tsx";
import { type Html, withQuery } from "../../ui/html.ts";
import { Card, Empty, PageHeader } from "../../ui/layout.tsx";
import { Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { DIMENSION_NAMES, type Offer } from "../dimensions.ts";
import { VERDICT_LOOKS } from "../review/verdicts.tsx";
import type { Choice } from "./filter.ts";
import { Signals } from "./signals.tsx";

const LONGEST_QUESTION = 160;

const OPTIONS = {
  status: ["Outcome", STATUSES.map((status) => [status, STATUS_LOOKS[status].label])],
  vote: ["Vote", Object.entries({ up: "Voted up", down: "Voted down" })],
  judged: ["Judgement", Object.entries({ good: "Judged good", bad: "Judged bad", failed: "The judge failed" })],
  review: ["Review", [["waiting", "In review"], ...VERDICTS.map((verdict) => [verdict, VERDICT_LOOKS[verdict].label])]],
} as const;

const columnsOf = ({ nameOf }: Offer): Column<AnswerSummary>[] => [
  {
    title: "Question",
    kind: "main",
    cell: ({ id, question, channel, model, askedAt }) => (
      <>
        <a href={`/answers/${id}`} dir="auto">
          {truncate(oneLine(question), LONGEST_QUESTION)}
        </a>
        <p class="muted small">
          <Time at={askedAt} /> · {nameOf("channel", channel)}
          {model && ` · ${model}`}
        </p>
      </>
    ),
  },
  { title: "Outcome", cell: ({ status }) => <StatusBadge status={status} /> },
  { title: "Opinions", minor: true, cell: (answer) => <Signals {...answer} /> },
  { title: "Took", kind: "number", minor: true, cell: ({ ms }) => duration(ms) },
];

interface ListProps {
  choice: Choice;
  offer: Offer;
  page: Page<AnswerSummary>;
  total: number;
  isFirst: boolean;
}

export function List({ choice, offer, page: { items, next }, total, isFirst }: ListProps): Html {
  const isFiltered = Object.keys(choice).length > 0;
  return (
    <>
      <PageHeader title="Answers" description="Each question that is open to you, and how it was answered.">
        {total > 0 &&
          Object.entries({ csv: "CSV", jsonl: "JSON Lines" }).map(([format, label]) => (
            <LinkButton href={withQuery("/answers/export", { ...choice, format })} icon="download">
              {label}
            </LinkButton>
          ))}
      </PageHeader>
      {(total > 0 || isFiltered) && <Filters choice={choice} offer={offer} />}
      <Card flush>
        {total === 0 ? (
          <None isFiltered={isFiltered} />
        ) : (
          <>
            <Table label="Answers" columns={columnsOf(offer)} rows={items} />
            <nav class="pager" aria-label="Pages">
              <span class="muted">{plural(total, "answer")}</span>
              {!isFirst && (
                <LinkButton small href={withQuery("/answers", choice)}>
                  Newest
                </LinkButton>
              )}
              {next && (
                <LinkButton small rel="next" href={withQuery("/answers", { ...choice, cursor: next })}>
                  Older
                </LinkButton>
              )}
            </nav>
          </>
        )}
      </Card>
    </>
  );
}

function Filters({ choice, offer }: Pick<ListProps, "choice" | "offer">): Html {
  const { q, ...others } = choice;
  const used = Object.keys(others).length;
  return (
    <form class="stack finder">
      <div class="filters">
        <SearchField label="Search questions and answers" value={q} />
        <Button>Search</Button>
        {(q || used > 0) && (
          <LinkButton href="/answers" look="quiet">
            Clear
          </LinkButton>
        )}
      </div>
      <details open={used > 0}>
        <summary class="muted">Filters {used > 0 && <span class="count">{used}</span>}</summary>
        <div class="fields">
          {Object.entries(OPTIONS).map(([name, [label, options]]) => (
            <Select
              label={label}
              name={name}
              value={choice[name as keyof typeof OPTIONS]}
              options={[["", `Any ${label.toLowerCase()}`], ...options].map(([value, label]) => ({ value, label }))}
            />
          ))}
          {DIMENSIONS.map((name) => (
            <Select
              label={DIMENSION_NAMES[name]}
              name={name}
              value={choice[name]}
              options={offer.optionsOf(name, choice[name])}
            />
          ))}
          <Field type="date" label="From" name="from" value={choice.from} />
          <Field type="date" label="To" name="to" value={choice.to} />
          <Button>Apply</Button>
        </div>
      </details>
    </form>
  );
}

function None({ isFiltered }: { isFiltered: boolean }): Html {
  return isFiltered ? (
    <Empty icon="search" title="No answer matches">
      Try fewer words or fewer filters.
    </Empty>
  ) : (
    <Empty
      icon="list"
      title="No answers yet"
      action={
        <LinkButton href="/ask" look="primary">
          Ask a question
        </LinkButton>
      }
    >
      Each question is listed here with its trace. One that was asked in private stays with its asker, unless they vote
      it down.
    </Empty>
  );
}
