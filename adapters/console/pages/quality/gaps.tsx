import { clusterGaps } from "../../../../src/quality/gaps/cluster.ts";
import { type Gap, listGaps } from "../../../../src/quality/gaps/gaps.ts";
import { oneLine, truncate } from "../../../../src/text/clean.ts";
import { whole } from "../../../../src/text/units.ts";
import type { ConsoleContext } from "../../page.ts";
import { LinkButton } from "../../ui/button.tsx";
import { withQuery } from "../../ui/html.ts";
import { Card, Empty } from "../../ui/layout.tsx";
import { Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { showQuality } from "./view.tsx";

const MOST_GAPS = 50;
const LONGEST_QUESTION = 200;

const short = (question: string): string => truncate(oneLine(question), LONGEST_QUESTION);

const COLUMNS: Column<Gap>[] = [
  {
    title: "Question",
    kind: "main",
    cell: ({ question, otherWordings }) => (
      <>
        <a href={withQuery("/answers", { q: short(question).replace(/…$/, "") })} dir="auto">
          {short(question)}
        </a>
        {otherWordings.map((wording) => (
          <p class="muted small" dir="auto">
            {short(wording)}
          </p>
        ))}
      </>
    ),
  },
  { title: "People", kind: "number", cell: ({ people }) => whole(people) },
  { title: "Times asked", kind: "number", minor: true, cell: ({ asked }) => whole(asked) },
  { title: "Last asked", minor: true, cell: ({ lastAskedAt }) => <Time at={lastAskedAt} /> },
];

export async function gaps(c: ConsoleContext): Promise<Response> {
  const { app, caller } = c.var;
  await clusterGaps(app);
  const open = await listGaps(app.db, caller.audience, MOST_GAPS);
  return showQuality(
    c,
    open.length === 0 ? (
      <Card>
        <Empty icon="book" title="No open gaps">
          Questions that are refused or voted down gather here by meaning. Come back when there are some, to see which
          document to write next.
        </Empty>
      </Card>
    ) : (
      <Card
        flush
        title="Asked, and not answered"
        description="When a new document answers one, it closes, and those who asked are told."
        actions={
          <LinkButton href="/knowledge" icon="upload">
            Add a document
          </LinkButton>
        }
      >
        <Table label="Gaps" columns={COLUMNS} rows={open} />
      </Card>
    ),
  );
}
