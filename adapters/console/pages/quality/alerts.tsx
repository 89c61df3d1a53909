import { type AlertStatus, alertStatuses } from "../../../../src/quality/alerts/alerts.ts";
import type { ConsoleContext } from "../../page.ts";
import type { Html, Tone } from "../../ui/html.ts";
import { Card, Empty } from "../../ui/layout.tsx";
import { Badge, Notice, Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { showQuality } from "./view.tsx";

const SEVERITIES: Record<AlertStatus["severity"], Tone> = { info: "accent", warning: "warning", critical: "bad" };

const COLUMNS: Column<AlertStatus>[] = [
  {
    title: "Rule",
    kind: "main",
    cell: ({ rule, summary }) => (
      <>
        <strong>{rule}</strong>
        <p class="muted">{summary}</p>
      </>
    ),
  },
  { title: "Severity", minor: true, cell: ({ severity }) => severity },
  { title: "State", cell: (status) => <State {...status} /> },
];

export async function alerts(c: ConsoleContext): Promise<Response> {
  const { app } = c.var;
  const statuses = await alertStatuses(app, new Date());
  const { alerts, digest } = app.config;
  if (statuses.length === 0) {
    return showQuality(
      c,
      <Card>
        <Empty icon="bell" title="No alert rules">
          Add some under <code>alerts.rules</code> in the configuration, or take that setting out to have the default
          ones.
        </Empty>
      </Card>,
    );
  }
  return showQuality(c, [
    !(alerts.channel ?? digest.channel ?? alerts.webhookUrl) && (
      <Notice>
        Nobody is told of an alert. Set <code>alerts.channel</code> or <code>alerts.webhookUrl</code> in the
        configuration.
      </Notice>
    ),
    <Card
      flush
      title="Where each rule stands"
      description="The rules are those under alerts.rules in the configuration."
    >
      <Table label="Alert rules" columns={COLUMNS} rows={statuses} />
    </Card>,
  ]);
}

function State({ state, severity, firingSince }: AlertStatus): Html {
  if (firingSince) {
    return (
      <Badge tone={SEVERITIES[severity]} icon="bell">
        Raised <Time at={firingSince} />
      </Badge>
    );
  }
  if (state === "breached")
    return (
      <Badge tone={SEVERITIES[severity]} icon="warning">
        Breached
      </Badge>
    );
  return state === "ok" ? (
    <Badge tone="good" icon="check">
      Fine
    </Badge>
  ) : (
    <Badge>Too little data</Badge>
  );
}
