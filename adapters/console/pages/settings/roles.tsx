import { Hono } from "hono";
import { z } from "zod";
import { type Grant, listGrants, setRole } from "../../../../src/access/grants.ts";
import { listSessions } from "../../../../src/access/sessions.ts";
import type { Config } from "../../../../src/config/schema.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleEnv, done, formOf } from "../../page.ts";
import { Button } from "../../ui/button.tsx";
import { Field, Form, Select } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card, Empty, Facts } from "../../ui/layout.tsx";
import { Badge, Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { showTab } from "./frame.tsx";

/** A role from the console, or from the setting that is named. */
type Holder = Omit<Grant, "grantedAt"> & ({ grantedAt: Date; setting?: undefined } | { setting: string });

const ABILITIES = {
  Guest: "Asks and votes, on public collections only.",
  Member: "Also adds documents, and removes their own.",
  Reviewer: "Also reviews answers, and sees their quality.",
  Admin: "Does everything. No role opens a private channel.",
};

const COLUMNS: Column<Holder>[] = [
  { title: "Person", kind: "main", cell: ({ name, person }) => <Person name={name} id={person} /> },
  { title: "Role", cell: ({ role }) => <Badge tone={role === "admin" ? "accent" : "neutral"}>{role}</Badge> },
  {
    title: "Given",
    minor: true,
    cell: (holder) => (
      <span class="muted">
        {holder.setting === undefined ? <Time at={holder.grantedAt} /> : `by ${holder.setting}`}
      </span>
    ),
  },
  { title: "Actions", kind: "actions", cell: (holder) => holder.setting === undefined && <TakeAway holder={holder} /> },
];

export const roleRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("admin"), async (c) => {
    const { app, caller } = c.var;
    const holders = [...(await listGrants(app.db)), ...configured(app.config)];
    const members = (await listSessions(app.db, caller))
      .map(({ identity }) => identity)
      .filter(({ standing }) => standing === "member");
    return showTab(
      c,
      "/settings",
      <>
        <Card
          title="Reviewers and admins"
          description="Roles count in the chat too. Whoever is an admin in Slack or Discord is one here already."
          flush
        >
          {holders.length > 0 ? (
            <Table label="Reviewers and admins" rows={holders} columns={COLUMNS} />
          ) : (
            <Empty icon="people" title="Nobody has been given a role">
              Make someone a reviewer below, so that each bad answer reaches a person.
            </Empty>
          )}
        </Card>
        <Card title="Give a role">
          <Form action="/settings/roles">
            <div class="fields">
              <Field
                label="Slack or Discord id"
                name="person"
                required
                list="members"
                placeholder="U024BE7LH"
                hint="Copy it from their profile, or choose someone who has signed in."
              />
              <Select label="Role" name="role" options={["reviewer", "admin"]} />
            </div>
            <datalist id="members">
              {[...new Map(members.map(({ id, name }) => [id, name]))].map(([id, name]) => (
                <option value={id}>{name}</option>
              ))}
            </datalist>
            <Button look="primary">Give role</Button>
          </Form>
        </Card>
        <Card title="What each role does">
          <Facts facts={ABILITIES} />
        </Card>
      </>,
    );
  })
  .post("/roles", allow("admin"), async (c) => {
    const { person, role } = await formOf(
      c,
      z.object({ person: z.string(), role: z.enum(["member", "reviewer", "admin"]) }),
    );
    await setRole(c.var.app.db, c.var.caller, person, role);
    return done(
      c,
      "/settings",
      role === "member" ? `Took the role from ${person}.` : `Gave ${person} the role of ${role}.`,
    );
  });

function configured({ access }: Config): Holder[] {
  return [
    ...access.admins.map((person): Holder => ({ person, name: null, role: "admin", setting: "KB_ADMINS" })),
    ...access.reviewers.map((person): Holder => ({ person, name: null, role: "reviewer", setting: "KB_REVIEWERS" })),
  ];
}

export function Person({ name, id }: { name: string | null; id: string }): Html {
  return (
    <>
      <strong>{name ?? id}</strong> {name && <span class="muted small">{id}</span>}
    </>
  );
}

function TakeAway({ holder: { person, name, role } }: { holder: Holder }): Html {
  return (
    <Form
      action="/settings/roles"
      values={{ person, role: "member" }}
      class="row"
      confirm={`Take the role of ${role} from ${name ?? person}?`}
    >
      <Button look="quiet" small aria-label={`Remove the role of ${name ?? person}`}>
        Remove
      </Button>
    </Form>
  );
}
