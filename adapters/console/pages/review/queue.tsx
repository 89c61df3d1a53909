import type { DeskItem } from "../../../../src/quality/review/desk.ts";
import { oneLine, truncate } from "../../../../src/text/clean.ts";
import { whole } from "../../../../src/text/units.ts";
import { LinkButton } from "../../ui/button.tsx";
import { Form } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card, Empty, PageHeader } from "../../ui/layout.tsx";
import { Badge, Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { Shortcuts, TakeNext } from "./keys.tsx";

const SHOWN = 50;
const LONGEST_QUESTION = 200;

const STANDINGS: Partial<Record<DeskItem["standing"], string>> = {
  held: "Yours",
  taken: "With another reviewer",
  skipped: "You skipped it",
  reviewed: "You reviewed it",
};

const COLUMNS: Column<DeskItem>[] = [
  {
    title: "Question",
    kind: "main",
    cell: ({ id, question, standing }) => (
      <>
        <button type="submit" class="queue-item" name="item" value={id} disabled={standing === "taken"} dir="auto">
          {truncate(oneLine(question), LONGEST_QUESTION)}
        </button>{" "}
        {STANDINGS[standing] && <Badge tone={standing === "held" ? "accent" : "neutral"}>{STANDINGS[standing]}</Badge>}
      </>
    ),
  },
  { title: "Why", cell: (item) => <Why {...item} /> },
  {
    title: "Verdicts",
    minor: true,
    kind: "number",
    cell: ({ reviews, needed }) => `${reviews} of ${Math.max(needed, reviews + 1)}`,
  },
  { title: "Opened", minor: true, cell: ({ openedAt }) => <Time at={openedAt} /> },
];

export function Queue({ items }: { items: DeskItem[] }): Html {
  const waiting = items.filter(({ standing }) => standing === "free" || standing === "held").length;
  return (
    <>
      <PageHeader
        title="Review"
        description="Answers that need a person. Your correction answers the next one who asks."
      >
        {waiting > 0 && <TakeNext>Take the next</TakeNext>}
      </PageHeader>
      {items.length === 0 ? (
        <Card>
          <Empty
            icon="inbox"
            title="Nothing is waiting"
            action={<LinkButton href="/answers">Look through the answers</LinkButton>}
          >
            An answer comes here when it is voted down, when someone asks for a person, or when it is picked for a
            check. What was asked in a private channel is reviewed there, with <code>/kb review</code>.
          </Empty>
        </Card>
      ) : (
        <>
          <Card
            flush
            title={`${whole(waiting)} waiting for you`}
            description={`Those with a person waiting come first.${items.length > SHOWN ? ` These are the first ${SHOWN}.` : ""}`}
          >
            <Form action="/review/take" class="queue">
              <Table label="The review queue" columns={COLUMNS} rows={items.slice(0, SHOWN)} />
            </Form>
          </Card>
          <Shortcuts keys={{ J: "down", K: "up", Enter: "open" }} />
        </>
      )}
    </>
  );
}

/** The other reasons would give away what the judge thought. */
function Why({ reasons }: DeskItem): Html {
  if (reasons.includes("ask-person"))
    return (
      <Badge tone="warning" icon="people">
        Person wanted
      </Badge>
    );
  if (reasons.includes("thumbs-down"))
    return (
      <Badge tone="bad" icon="down">
        Voted down
      </Badge>
    );
  if (reasons.includes("source-changed"))
    return (
      <Badge tone="accent" icon="sync">
        Source changed
      </Badge>
    );
  return <Badge icon="search">Picked for a check</Badge>;
}
