import { Hono } from "hono";
import { z } from "zod";
import { readPromptFile } from "../../../../src/answer/prompts/file.ts";
import {
  activatePrompts,
  exportPrompts,
  type Imported,
  importPrompts,
  listPrompts,
  type PromptEntry,
  rollBackPrompts,
  showPrompts,
} from "../../../../src/answer/prompts/library.ts";
import { clean } from "../../../../src/text/clean.ts";
import { whole } from "../../../../src/text/units.ts";
import { allow } from "../../../http/guard.ts";
import { sendFile } from "../../download.ts";
import { type ConsoleContext, type ConsoleEnv, done, formOf, show } from "../../page.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Field, Form } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Card } from "../../ui/layout.tsx";
import { Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { PROMPTS, showTab } from "./frame.tsx";
import { Activate, PromptVersion, pathOf } from "./prompt-version.tsx";
import { uploadOf } from "./upload.ts";

const text = z.string().optional();
const editSchema = z.object({ name: z.string(), description: text, understand: text, sql: text, draft: text });

const COLUMNS: Column<PromptEntry>[] = [
  {
    title: "Prompts",
    kind: "main",
    cell: (entry) => (
      <>
        <a href={pathOf(entry)}>{entry.name}</a> <code>{entry.version}</code>
        <p class="muted small">{entry.kind === "earlier" ? "Of an earlier release." : entry.description}</p>
      </>
    ),
  },
  { title: "Answers", kind: "number", minor: true, cell: ({ answers }) => whole(answers) },
  { title: "Added", minor: true, cell: ({ addedAt }) => <Time at={addedAt} /> },
  { title: "State", kind: "actions", cell: (entry) => <Activate {...entry} /> },
];

function Library({ entries }: { entries: PromptEntry[] }): Html {
  const active = entries.find(({ active }) => active);
  const actions = (
    <>
      {entries.length > 1 && (
        <Form
          action={`${PROMPTS.href}/roll-back`}
          class="row"
          confirm="Undo the last activation? Everyone is answered with the prompts before it."
        >
          <Button>Roll back</Button>
        </Form>
      )}
      {active && (
        <LinkButton href={pathOf(active)} look="primary" icon="plus">
          New version
        </LinkButton>
      )}
    </>
  );
  return (
    <>
      <Card
        flush
        title="The library"
        description="A version is named by its text, and each answer records the one that it used."
        actions={actions}
      >
        <Table label="Prompt versions" columns={COLUMNS} rows={entries} />
      </Card>
      <Card
        title="Import"
        description="A YAML file, such as one that was exported here. It answers nobody until it is activated."
      >
        <Form upload action={`${PROMPTS.href}/import`}>
          <Field bare label="A file of prompts" type="file" name="file" accept=".yaml,.yml,.json,.txt" required />
          <Button icon="upload">Import</Button>
        </Form>
      </Card>
    </>
  );
}

const versionOf = (c: ConsoleContext): string => clean(c.req.param("version") ?? "");

function toImported(c: ConsoleContext, { status, prompts, warnings }: Imported, more: string[] = []): Response {
  const outcome =
    status === "added"
      ? "The version is saved. It answers nobody until you activate it."
      : `The library has this very text already, as ${prompts.name}.`;
  const all = [...more, ...warnings];
  return done(
    c,
    pathOf(prompts),
    [outcome, ...all].join(" "),
    all.length > 0 || status !== "added" ? "warning" : "good",
  );
}

function toActive(c: ConsoleContext, { name, version }: PromptEntry): Response {
  return done(c, PROMPTS.href, `Everyone is now answered with ${name} (${version}).`);
}

export const promptRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("admin"), async (c) => showTab(c, PROMPTS, <Library entries={await listPrompts(c.var.app.db)} />))
  .post("/", allow("admin"), async (c) => {
    const { name, description, ...prompts } = await formOf(c, editSchema);
    const file = readPromptFile(JSON.stringify({ name, description, prompts }), "the form");
    return toImported(c, await importPrompts(c.var.app.db, c.var.caller, file));
  })
  .post("/import", allow("admin"), async (c) => {
    const { name, text, warnings } = await uploadOf(c);
    return toImported(c, await importPrompts(c.var.app.db, c.var.caller, readPromptFile(text, name)), warnings);
  })
  .post("/roll-back", allow("admin"), async (c) => toActive(c, await rollBackPrompts(c.var.app.db, c.var.caller)))
  .get("/:version", allow("admin"), async (c) => {
    const entry = await showPrompts(c.var.app.db, versionOf(c));
    return show(c, { title: `${entry.name} · Prompts` }, <PromptVersion {...entry} />);
  })
  .get("/:version/export", allow("admin"), async (c) => {
    const { version } = await showPrompts(c.var.app.db, versionOf(c));
    return sendFile(c, `prompts-${version}.yaml`, "application/yaml", await exportPrompts(c.var.app.db, version));
  })
  .post("/:version/activate", allow("admin"), async (c) =>
    toActive(c, await activatePrompts(c.var.app.db, c.var.caller, versionOf(c))),
  );
