import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { modelServer, reply } from "../../fakes/model-server.ts";
import { audits } from "../../support/drafts.ts";
import { folderWith } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";

const LEAVE = "Employees get 25 days of paid holiday each year.";
const jsonLines = (...lines: object[]) => lines.map((line) => JSON.stringify(line)).join("\n");

it("checks a text against files of any kind, and makes no database", async () => {
  const cwd = folderWith({
    "leave.html": `<h1>Leave</h1><p>${LEAVE}</p>`,
    "desks.csv": "office,desks\nLeeds,40\nYork,12\n",
  });
  const answer = `${LEAVE} The Leeds office has 12 desks.`;
  const { status, lines } = await kb(["check", "--answer", answer, "--source", "leave.html", "desks.csv", "--json"], {
    cwd,
  });
  expect(lines).toMatchObject([
    {
      supported: false,
      audited: false,
      claims: [
        { text: LEAVE, supported: true },
        { supported: false, reason: expect.stringContaining("“40”") },
      ],
    },
  ]);
  expect([status, existsSync(join(cwd, ".footnote"))]).toEqual([0, false]);
});

it.each([
  [["--answer", "Hi."], 2, "usage"],
  [["--answer", "Hi.", "--source", "absent.md"], 1, "not-found"],
])("explains what is wrong with %j", async (args, status, code) => {
  expect(await kb(["check", ...args, "--json"])).toMatchObject({ status, lines: [{ error: { code } }] });
});

it("audits a batch when there is a model, whose word settles a doubt but not a fault", async () => {
  const model = await modelServer();
  const answers = [
    "Staff receive 25 days of vacation.",
    LEAVE.replace("25", "30"),
    LEAVE.replace("Employees", "Contractors"),
    LEAVE,
  ];
  const batch = jsonLines(...answers.map((answer, id) => ({ id, answer, contexts: [LEAVE] })), {
    id: 4,
    answer: LEAVE,
  });
  model.next(
    "audit",
    audits(),
    audits(),
    audits(() => ({ supported: false, reason: "It speaks of employees." })),
    reply.refusal(),
  );
  const { lines, stderr } = await kb(["check", "--batch", "in.jsonl", "--json"], {
    cwd: folderWith({ "in.jsonl": batch }),
    env: model.env(),
  });
  await model.close();

  expect(lines).toMatchObject([
    { id: 0, supported: true, audited: true },
    { id: 1, supported: false, audited: true },
    { id: 2, supported: false, claims: [{ reason: expect.stringContaining("It speaks of employees.") }] },
    { id: 3, supported: true, audited: false, score: 1 },
    { id: 4, error: { code: "usage", message: expect.stringContaining("contexts") } },
  ]);
  expect(stderr).toContain("checked without an audit");
});
