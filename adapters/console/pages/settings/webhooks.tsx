import { Hono } from "hono";
import { recordAction } from "../../../../src/access/audit.ts";
import { type DeliveryEntry, recentDeliveries, retryDelivery } from "../../../../src/quality/alerts/deliveries.ts";
import { deliverTest } from "../../../../src/quality/alerts/webhook.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleEnv, done } from "../../page.ts";
import { Button } from "../../ui/button.tsx";
import { Form } from "../../ui/form.tsx";
import type { Html, Tone } from "../../ui/html.ts";
import { Card, Empty, Facts } from "../../ui/layout.tsx";
import { Badge, Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { showTab } from "./frame.tsx";

const PATH = "/settings/webhooks";
const SHOWN = 50;
const PURPOSE = "Footnote posts to it when an alert starts or ends, signed as Standard Webhooks lays down.";

const STATES: Record<DeliveryEntry["state"], { label: string; tone: Tone }> = {
  delivered: { label: "Delivered", tone: "good" },
  waiting: { label: "Waiting", tone: "warning" },
  failed: { label: "Failed", tone: "bad" },
};

const COLUMNS: Column<DeliveryEntry>[] = [
  {
    title: "Event",
    kind: "main",
    cell: ({ type, body, failure, nextAttemptAt }) => (
      <>
        <details>
          <summary>{type}</summary>
          <pre>{JSON.stringify(JSON.parse(body), null, 2)}</pre>
        </details>
        {failure && (
          <p class="small failure">
            {failure}{" "}
            {nextAttemptAt && (
              <>
                Next attempt: <Time at={nextAttemptAt} />.
              </>
            )}
          </p>
        )}
      </>
    ),
  },
  { title: "State", cell: ({ state }) => <Badge tone={STATES[state].tone}>{STATES[state].label}</Badge> },
  { title: "Attempts", kind: "number", minor: true, cell: ({ attempts }) => attempts },
  { title: "Created", minor: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
  {
    title: "Actions",
    kind: "actions",
    cell: ({ id, failure }) =>
      failure && (
        <Form action={`${PATH}/${id}/retry`} class="row">
          <Button look="quiet" small>
            Retry
          </Button>
        </Form>
      ),
  },
];

export const webhookRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("admin"), async (c) => {
    const { db, config } = c.var.app;
    const url = config.alerts.webhookUrl;
    return showTab(c, PATH, url ? <Webhook url={url} deliveries={await recentDeliveries(db, SHOWN)} /> : <SetUp />);
  })
  .post("/test", allow("admin"), async (c) => {
    const { app, caller } = c.var;
    const { failure } = await deliverTest(app, new Date());
    await recordAction(app.db, caller, "webhook.test", "alert webhook", { delivered: !failure });
    return done(c, PATH, failure ?? "The webhook took the test.", failure ? "bad" : "good");
  })
  .post("/:id/retry", allow("admin"), async (c) => {
    const { app, caller } = c.var;
    await retryDelivery(app.db, c.req.param("id"), new Date());
    await recordAction(app.db, caller, "webhook.retry", c.req.param("id"));
    return done(c, PATH, "It will be sent again within a minute.");
  });

function Webhook({ url, deliveries }: { url: string; deliveries: DeliveryEntry[] }): Html {
  const latest = deliveries.find(({ attempts }) => attempts > 0);
  const state = latest ? (
    <Badge tone={latest.failure ? "bad" : "good"}>{latest.failure ? "Failing" : "Working"}</Badge>
  ) : (
    <Badge>Not tried yet</Badge>
  );
  const test = (
    <Form action={`${PATH}/test`} class="row">
      <Button>Send a test</Button>
    </Form>
  );
  return (
    <>
      <Card title="Alert webhook" description={PURPOSE} actions={test}>
        {/* The rest of such an address is often its secret. */}
        <Facts facts={{ Address: `${new URL(url).origin}/…`, State: state, Events: "alert.firing, alert.recovered" }} />
      </Card>
      <Card
        title="Deliveries"
        description="Those of the last 30 days. An alert that fails is tried again for about 15 hours."
        flush
      >
        {deliveries.length > 0 ? (
          <Table label="Deliveries" rows={deliveries} columns={COLUMNS} />
        ) : (
          <Empty icon="bell" title="Nothing has been sent yet">
            Send a test to see that the receiver takes it.
          </Empty>
        )}
      </Card>
    </>
  );
}

function SetUp(): Html {
  return (
    <Card title="Alert webhook" description={PURPOSE} actions={<Badge>Not set up</Badge>}>
      <p>
        Put the receiver's address and a secret that you share with it in <code>.env</code>, and restart Footnote. You
        can then send a test and follow each delivery here.
      </p>
      <pre>{"KB_ALERT_WEBHOOK_URL=https://example.com/hooks/footnote\nKB_ALERT_WEBHOOK_SECRET=whsec_…"}</pre>
    </Card>
  );
}
