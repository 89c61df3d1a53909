import { Hono } from "hono";
import { z } from "zod";
import type { Collection } from "../../../../src/access/collections.ts";
import { publicUrl } from "../../../../src/access/public-url.ts";
import { DEFAULT_PER_MINUTE, DEFAULT_SCOPES, SCOPE_NAMES, SCOPES } from "../../../../src/access/scopes.ts";
import { createToken, listTokens, revokeToken, type Token } from "../../../../src/access/tokens.ts";
import { namedCollections } from "../../../../src/bot/callers/collections.ts";
import { whole } from "../../../../src/text/units.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleContext, type ConsoleEnv, done, formOf } from "../../page.ts";
import { Button } from "../../ui/button.tsx";
import { Choice, Choices, Field, Form } from "../../ui/form.tsx";
import type { Child, Html } from "../../ui/html.ts";
import { Card, Empty } from "../../ui/layout.tsx";
import { Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { showTab } from "./frame.tsx";

const PATH = "/settings/tokens";

// `createToken` judges the values.
const requestSchema = z.object({
  name: z.string(),
  scopes: z.array(z.string()).default([]),
  collections: z.array(z.string()).default([]),
  perMinute: z.coerce.number().optional(),
});

const COLUMNS: Column<Token>[] = [
  {
    title: "Token",
    kind: "main",
    cell: ({ name, hint, scopes, collections }) => (
      <>
        <strong>{name}</strong> <span class="muted mono">…{hint}</span>
        <p class="muted small">
          {scopes.join(", ")} · {collections ? `only ${collections.join(", ")}` : "all shared collections"}
        </p>
      </>
    ),
  },
  { title: "Requests a minute", kind: "number", minor: true, cell: ({ perMinute }) => whole(perMinute) },
  {
    title: "Last used",
    minor: true,
    cell: ({ usedAt }) => <span class="muted">{usedAt ? <Time at={usedAt} /> : "Never"}</span>,
  },
  {
    title: "Actions",
    kind: "actions",
    cell: ({ name }) => (
      <Form
        action={`${PATH}/revoke`}
        values={{ name }}
        class="row"
        confirm={`Revoke ${name}? Whatever uses it stops working at once.`}
      >
        <Button look="quiet" small aria-label={`Revoke ${name}`}>
          Revoke
        </Button>
      </Form>
    ),
  },
];

export const tokenRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("admin"), (c) => showTokens(c))
  // The reply is the page itself: a redirect would have to carry the secret in a cookie or an address.
  .post("/", allow("admin"), async (c) => {
    const { name, token } = await createToken(c.var.app.db, c.var.caller, await formOf(c, requestSchema));
    return showTokens(c, <Secret name={name} token={token} />);
  })
  .post("/revoke", allow("admin"), async (c) => {
    const { name } = await formOf(c, z.object({ name: z.string() }));
    await revokeToken(c.var.app.db, c.var.caller, name);
    return done(c, PATH, `Revoked ${name}.`);
  });

async function showTokens(c: ConsoleContext, secret?: Child): Promise<Response> {
  const { app, caller } = c.var;
  const tokens = await listTokens(app.db, caller.audience);
  const use = (
    <>
      For the API at <code>{publicUrl(app.config, "/api/v1")}</code> and for MCP at{" "}
      <code>{publicUrl(app.config, "/mcp")}</code>.
    </>
  );
  return showTab(
    c,
    PATH,
    <>
      {secret}
      <Card title="Tokens" description={use} flush>
        {tokens.length > 0 ? (
          <Table label="Tokens" rows={tokens} columns={COLUMNS} />
        ) : (
          <Empty icon="key" title="No tokens yet">
            Create one below for each script or assistant that should reach Footnote.
          </Empty>
        )}
      </Card>
      <NewToken collections={await namedCollections(app.db, caller)} />
    </>,
  );
}

function Secret({ name, token }: { name: string; token: string }): Html {
  return (
    <Card title={`Copy the token ${name} now`} description="It is shown only this once. Footnote keeps just its hash.">
      <div class="secret">
        <pre id="secret">{token}</pre>
        <Button type="button" look="primary" data-copies="secret" autofocus>
          Copy
        </Button>
      </div>
    </Card>
  );
}

function NewToken({ collections }: { collections: Collection[] }): Html {
  return (
    <Card title="New token">
      <Form action={PATH}>
        <div class="fields">
          <Field label="Name" name="name" required placeholder="Help desk" />
          <Field
            label="Requests a minute"
            name="perMinute"
            type="number"
            min={1}
            placeholder={String(DEFAULT_PER_MINUTE)}
          />
        </div>
        <Choices legend="Scopes">
          {SCOPE_NAMES.map((scope) => (
            <Choice
              label={scope}
              hint={SCOPES[scope]}
              name="scopes[]"
              value={scope}
              checked={DEFAULT_SCOPES.includes(scope)}
            />
          ))}
        </Choices>
        <Choices legend="Collections" hint="With none chosen, it reads all that the team shares, now and later.">
          {collections.map(({ name }) => (
            <Choice label={name} name="collections[]" value={name} />
          ))}
        </Choices>
        <Button look="primary">Create token</Button>
      </Form>
    </Card>
  );
}
