import { Hono } from "hono";
import { z } from "zod";
import { browseTables, type TableEntry } from "../../../../src/ingest/browse-tables.ts";
import { whole } from "../../../../src/text/units.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleEnv, queryOf, show } from "../../page.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { SearchField } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Icon } from "../../ui/icon.tsx";
import { Card, Empty } from "../../ui/layout.tsx";
import { offsetSchema, SlicePager } from "../../ui/navigation.tsx";
import { Table } from "../../ui/table.tsx";
import { Frame, ROWS_A_PAGE } from "./frame.tsx";

const PATH = "/knowledge/tables";

export const tablePath = (name: string): string => `${PATH}/${encodeURIComponent(name)}`;

export const tableListRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>().get("/", allow("member"), async (c) => {
  const { q, from } = queryOf(c, z.object({ q: z.string().optional(), from: offsetSchema.default(0) }));
  const slice = { offset: from, limit: ROWS_A_PAGE };
  const { items, total } = await browseTables(c.var.app.db, c.var.caller.audience, { words: q, ...slice });
  return show(
    c,
    { title: "Tables" },
    <Frame tab={PATH}>
      {(total > 0 || q) && (
        <form class="filters">
          <SearchField label="Search by table or file" value={q} />
          <Button>Search</Button>
        </form>
      )}
      <Card flush>
        {items.length > 0 ? (
          <TableList tables={items} />
        ) : (
          <Empty
            icon="table"
            title={q ? "No table matches" : "No tables yet"}
            action={<LinkButton href="/knowledge">Add a spreadsheet</LinkButton>}
          >
            Each sheet of a spreadsheet or data file becomes a table, which Footnote can count, sum and chart.
          </Empty>
        )}
        <SlicePager {...slice} total={total} path={PATH} query={{ q }} />
      </Card>
    </Frame>,
  );
});

export function TableList({ tables }: { tables: TableEntry[] }): Html {
  return (
    <Table
      label="Tables"
      rows={tables}
      columns={[
        {
          title: "Table",
          kind: "main",
          cell: ({ name }) => (
            <a class="with-icon" href={tablePath(name)}>
              <Icon name="table" />
              <span>{name}</span>
            </a>
          ),
        },
        {
          title: "From",
          minor: true,
          cell: ({ document, title }) => (
            <span class="muted clipped">{[document, title].filter(Boolean).join(", ")}</span>
          ),
        },
        { title: "Rows", kind: "number", cell: ({ rows }) => whole(rows) },
        { title: "Columns", kind: "number", cell: ({ columns }) => whole(columns) },
      ]}
    />
  );
}
