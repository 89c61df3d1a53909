import { Hono } from "hono";
import { listSessions, revokeSession, type Session } from "../../../../src/access/sessions.ts";
import { allow, SIGN_IN_PATH } from "../../../http/guard.ts";
import { type ConsoleContext, type ConsoleEnv, done, show } from "../../page.ts";
import { Button } from "../../ui/button.tsx";
import { Form } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card, PageHeader } from "../../ui/layout.tsx";
import { Badge, Time } from "../../ui/status.tsx";
import { Table } from "../../ui/table.tsx";
import { showTab } from "./frame.tsx";
import { Person } from "./roles.tsx";

const PATH = "/settings/sessions";
const METHODS: Record<Session["method"], string> = { link: "One-time link", supabase: "Supabase Auth" };

/** Everyone's sessions, for admins. */
export const sessionRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("admin"), async (c) =>
    showTab(c, PATH, <Sessions c={c} sessions={await listSessions(c.var.app.db, c.var.caller)} />),
  )
  .post("/:id/end", allow("admin"), (c) => end(c, PATH));

/** One's own, for anyone. */
export const accountRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("guest"), async (c) => {
    const { app, caller } = c.var;
    const own = (await listSessions(app.db, caller)).filter(({ identity }) => identity.id === caller.id);
    return show(
      c,
      { title: "Your account" },
      <>
        <PageHeader title={caller.name} description={`You have the role of ${caller.role}.`} />
        <Sessions c={c} sessions={own} />
      </>,
    );
  })
  .post("/:id/end", allow("guest"), (c) => end(c, "/account"));

async function end(c: ConsoleContext, list: string): Promise<Response> {
  const { id, identity } = await revokeSession(c.var.app.db, c.var.caller, c.req.param("id") ?? "");
  return id === c.var.sessionId ? done(c, SIGN_IN_PATH) : done(c, list, `Ended a session of ${identity.name}.`);
}

function Sessions({ c, sessions }: { c: ConsoleContext; sessions: Session[] }): Html {
  return (
    <Card title="Sessions" description="Each browser that is signed in. Ending a session signs it out at once." flush>
      <Table
        label="Sessions"
        rows={sessions}
        columns={[
          {
            title: "Person",
            kind: "main",
            cell: ({ id, identity }) => (
              <>
                <Person {...identity} /> {id === c.var.sessionId && <Badge tone="accent">This browser</Badge>}
              </>
            ),
          },
          { title: "Signed in with", minor: true, cell: ({ method }) => METHODS[method] },
          { title: "Last seen", cell: ({ seenAt }) => <Time at={seenAt} /> },
          { title: "Expires", minor: true, cell: ({ expiresAt }) => <Time at={expiresAt} /> },
          {
            title: "Actions",
            kind: "actions",
            cell: ({ id, identity }) => (
              <Form action={`${c.req.path}/${id}/end`} class="row" confirm={`End this session of ${identity.name}?`}>
                <Button look="quiet" small aria-label={`End this session of ${identity.name}`}>
                  End
                </Button>
              </Form>
            ),
          },
        ]}
      />
    </Card>
  );
}
