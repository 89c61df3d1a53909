import { Hono } from "hono";
import { type AuditEntry, listActions } from "../../../../src/access/audit.ts";
import { allow } from "../../../http/guard.ts";
import type { ConsoleEnv } from "../../page.ts";
import { withQuery } from "../../ui/html.ts";
import { Card, Empty } from "../../ui/layout.tsx";
import { Pager } from "../../ui/navigation.tsx";
import { Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { showTab } from "./frame.tsx";

const PATH = "/settings/audit";
const ENTRIES = 50;

const COLUMNS: Column<AuditEntry>[] = [
  {
    title: "When",
    cell: ({ at }) => (
      <span class="muted">
        <Time at={at} exact />
      </span>
    ),
  },
  {
    title: "Who",
    cell: ({ actor, actorName }) => (
      <span class="clipped" title={actor ?? undefined}>
        {actorName}
      </span>
    ),
  },
  {
    title: "What",
    kind: "main",
    cell: ({ action, target, details }) => (
      <>
        <code>{action}</code> {target}
        <p class="muted small">{detailsText(details)}</p>
      </>
    ),
  },
];

function detailsText(details: AuditEntry["details"]): string {
  const textOf = (value: unknown): string =>
    Array.isArray(value) ? value.map(textOf).join(", ") : typeof value === "string" ? value : JSON.stringify(value);
  return Object.entries(details)
    .filter(([, value]) => value !== null && textOf(value) !== "")
    .map(([name, value]) => `${name}: ${textOf(value)}`)
    .join(" · ");
}

export const auditRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>().get("/", allow("admin"), async (c) => {
  const cursor = c.req.query("before");
  const { items, next } = await listActions(c.var.app.db, { limit: ENTRIES, cursor });
  return showTab(
    c,
    PATH,
    <Card flush>
      {items.length > 0 ? (
        <Table label="Audit log" rows={items} columns={COLUMNS} />
      ) : (
        <Empty icon="list" title="Nothing has been logged yet">
          When an admin gives a role, makes a token or removes a document, it is listed here.
        </Empty>
      )}
      <Pager
        previous={cursor && PATH}
        previousLabel="Newest"
        next={next !== null && withQuery(PATH, { before: next })}
      />
    </Card>,
  );
});
