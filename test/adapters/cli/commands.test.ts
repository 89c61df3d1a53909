// The command line as scripts see it, from the built command.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { listActions } from "../../../src/access/audit.ts";
import { DEFAULT_PER_MINUTE } from "../../../src/access/scopes.ts";
import type { Environment } from "../../../src/config/load.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { folderWith } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";
import { FORMS, freshStore } from "../../support/servers.ts";

const leave = (days: number) => `# Leave\n\nEmployees get ${days} days of annual leave.\n`;
const QUESTION = "How many days of annual leave do employees get?";

describe.each(FORMS)("%s", (form) => {
  const cwd = folderWith({
    "docs/broken.pdf": "%PDF-1.7 and then nothing",
    "docs/hr/leave.md": leave(20),
    "docs/logo.png": "not a document",
    "docs/Отчёт.txt": "The office dog is called Biscuit.",
  });
  let env: Environment;
  let owner: TestApp;
  const run = (...args: string[]) => kb([...args, "--json"], { cwd, env });

  beforeAll(async () => {
    env = await freshStore(form);
    // An embedded folder stays open here, so each command works through this process as it would through a server.
    owner = await testApp(env);
  });
  afterAll(() => owner.close());

  test("a document is added beside a bad file, left alone, replaced and removed", async () => {
    expect(await run("ingest", "docs")).toMatchObject({
      status: 1,
      lines: [
        { document: "broken.pdf", status: "failed", error: { code: "corrupt" } },
        { document: "hr/leave.md", status: "added", passages: 1, tables: [], warnings: [] },
        { document: "logo.png", status: "skipped" },
        { document: "Отчёт.txt", status: "added" },
      ],
    });

    writeFileSync(join(cwd, "docs/hr/leave.md"), leave(25));
    const again = await run("ingest", "docs");
    expect(again.lines.map((line) => line.status)).toEqual(["failed", "updated", "skipped", "unchanged"]);
    expect((await run("ask", QUESTION)).lines).toMatchObject([
      {
        answerId: expect.any(String),
        status: "quoted",
        text: expect.stringMatching(/25 days.*\[1\]/),
        citations: [{ n: 1, document: "hr/leave.md", quote: "Employees get 25 days of annual leave." }],
        modelCalls: 0,
        ms: expect.any(Number),
      },
    ]);

    expect(await run("remove", "nothing.md", "hr/leave.md")).toMatchObject({
      status: 1,
      lines: [{ document: "nothing.md", error: { code: "not-found" } }, { document: "hr/leave.md" }],
    });
    expect(await run("ask", QUESTION)).toMatchObject({ status: 0, lines: [{ status: "refused", citations: [] }] });
    expect((await run("list")).lines).toMatchObject([
      { document: "Отчёт.txt", collection: "team", passages: 1, tables: [] },
    ]);
    expect((await listActions(owner.db, { limit: 9 })).items).toMatchObject([
      { action: "document.remove", target: "hr/leave.md" },
    ]);
  });

  test("a batch gives a line for each line, in order, and a bad one stops nothing", async () => {
    await owner.add("wifi.md", "The guest wifi password is on the fridge.");
    const batch = [
      '{"id": "a", "question": "Where is the guest wifi password?", "unknown": true}',
      "{not json",
      '{"id": 0, "question": ""}',
      '{"id": "d", "question": "zebra", "history": null}',
    ];
    writeFileSync(join(cwd, "batch.jsonl"), `\ufeff${batch.join("\r\n")}\r\n`);
    expect(await run("search", "--batch", "batch.jsonl", "--limit", "1")).toMatchObject({
      status: 1,
      lines: [
        {
          id: "a",
          results: [{ document: "wifi.md", text: expect.stringContaining("fridge"), score: expect.any(Number) }],
        },
        { id: null, error: { code: "usage", message: expect.stringContaining("Line 2") } },
        { id: 0, error: { code: "usage" } },
        { id: "d", results: [] },
      ],
    });
  });
});

test.each([
  [["asq"], {}, "usage", "Did you mean ask"],
  [["review", "lst"], {}, "usage", "unknown command 'lst'. Choose from: list, next"],
  [["eval"], {}, "usage", "A command is needed.\nSee kb eval --help."],
  [["ask"], {}, "usage", "a question or --batch"],
  [["ask", "--batch", "absent.jsonl"], {}, "usage", "absent.jsonl"],
  [["search", "x", "--limit", "0"], {}, "usage", "--limit"],
  [["list"], { KB_EMBEDDINGS: "remote" }, "config", "KB_EMBEDDINGS"],
  [["list"], { KB_DATA_DIR: import.meta.filename }, "config", "KB_DATA_DIR"],
])("kb %j with %j exits with 2 and names the mistake", async (args, env, code, named) => {
  expect(await kb([...args, "--json"], { env })).toMatchObject({
    status: 2,
    lines: [{ error: { code, message: expect.stringContaining(named) } }],
  });
});

test("kb token create --help names the rate that a token gets", async () => {
  const { stdout } = await kb(["token", "create", "--help"]);
  expect(stdout.replace(/\s+/g, " ")).toContain(`it may make (default: ${DEFAULT_PER_MINUTE})`);
});

test("kb --help loads none of the heavy libraries", async () => {
  const folder = folderWith({
    "hooks.mjs": `import { writeSync } from "node:fs";
      export const load = (url, context, next) => (writeSync(2, url + "\\n"), next(url, context));`,
    "register.mjs": `(await import("node:module")).register("./hooks.mjs", import.meta.url);`,
  });
  const { status, stdout, stderr } = await kb(["--help"], {
    env: { NODE_OPTIONS: `--import=${pathToFileURL(join(folder, "register.mjs"))}` },
  });
  const packages = new Set([...stderr.matchAll(/node_modules\/([^/]+)/g)].map((match) => match[1]));
  expect([...packages].sort()).toEqual(["commander", "picocolors"]);
  expect(stdout).toContain("ingest");
  expect(status).toBe(0);
});
