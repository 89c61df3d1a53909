import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { loadCases } from "../../../src/evals/datasets/load-cases.ts";
import { readSuite } from "../../../src/evals/suites/suite.ts";
import { createNotices } from "../../../src/runtime/notices.ts";
import { packagePath } from "../../../src/runtime/package.ts";
import { suiteFile } from "./suites.ts";

async function load(suite, files = {}) {
  const said = [];
  const notices = createNotices((message) => said.push(message));
  const read = await readSuite(suiteFile(suite, files), notices);
  return { suite: read, cases: await loadCases(read, { db: undefined, notices }), said };
}
const dataset = async (name, content) => (await load({ dataset: name }, { [name]: content })).cases;

const CASE = {
  id: "007",
  question: "Coût, per month?",
  reference: "1.50",
  documents: { "a.md": 2, "b c.md": 1 },
  tags: ["hr", "pay"],
  contains: "1.50",
};
const CSV =
  'id,question,reference,documents,tags,contains\n007,"Coût, per month?",1.50,a.md:2; b c.md,"hr, pay",1.50\n';

test.each([
  ["cases.jsonl", `\n${JSON.stringify(CASE)}\r\n\r\n`],
  ["cases.json", JSON.stringify([CASE], null, 2)],
  ["wrapped.json", JSON.stringify({ cases: [CASE] }, null, 2)],
  ["cases.csv", CSV],
  ["fenced.csv", `\`\`\`csv\n${CSV}\`\`\`\n`],
  ["utf16.csv", Buffer.from(`\ufeff${CSV.replaceAll("\n", "\r\n")}`, "utf16le")],
  [
    "excel.csv",
    '\ufeffOur cases;;;;;\nID;Question;Reference Answer;Relevant documents;Tags;Contains\n007;Coût, per month?;1.50;"a.md:2; b c.md";hr, pay;1.50\n;;;;;\n',
  ],
])("%s gives the same case", async (name, content) => {
  expect(await dataset(name, content)).toEqual([
    {
      ...{
        id: "007",
        question: "Coût, per month?",
        reference: "1.50",
        tags: ["hr", "pay"],
        history: [],
        answerable: true,
      },
      documents: [
        { name: "a.md", grade: 2 },
        { name: "b c.md", grade: 1 },
      ],
      assertions: [{ type: "contains", value: "1.50" }],
    },
  ]);
});

test("a CSV cell may hold a history, and a pattern that looks like JSON stays a pattern", async () => {
  const [given] = await dataset(
    "c.csv",
    'question,history,regex,Refuses\nAnd then?,"[{""role"": ""user"", ""content"": ""Hi""}]",[1],FALSE\n',
  );
  expect(given).toMatchObject({
    history: [{ role: "user", content: "Hi" }],
    assertions: [{ value: "[1]" }],
    answerable: true,
  });
});

test("a spreadsheet's TRUE and FALSE are flags, in its own language too", async () => {
  expect(await dataset("c.csv", "question;answerable;cites;json\nA?;WAHR;TRUE;FALSE\nB?;FAUX;FALSE;")).toMatchObject([
    { answerable: true, assertions: [{ type: "cites", value: true }] },
    { answerable: false, assertions: [] },
  ]);
});

test("a file of questions alone keeps their commas", async () => {
  expect(await dataset("c.csv", "Question\nIf ill, what then?\nIf late, what then?")).toMatchObject([
    { question: "If ill, what then?" },
    {},
  ]);
});

test("a case with no id keeps the one that it is given when others are added", async () => {
  const ids = async (...questions) =>
    (await load({ cases: questions.map((question) => ({ question })) })).cases.map(({ id }) => id);
  const [id] = await ids("Why?");
  expect(await ids("How?", "Why?", "Why?")).toEqual([expect.any(String), id, `${id}-2`]);
});

test("YAML's numbers keep their spelling, and a refusal is not asked for a citation", async () => {
  const { cases, suite } = await load(
    "assert: [{cites: true}, {not-contains: 1.50}]\ngates: {passRate: 0.90}\ncases: [{question: Why?, refuses: true}]",
  );
  expect(cases).toMatchObject([{ answerable: false, assertions: [{ type: "notContains", value: "1.50" }] }]);
  expect(suite.gates.passRate).toBe(0.9);
});

test.each(["base.json", "BASE.JSON", "base.json:keywords"])("the report %s is beside its suite", async (against) => {
  const path = suiteFile({ gates: { noRegression: against } });
  const { gates } = await readSuite(path, { once() {} });
  expect(gates.noRegression.against).toBe(join(dirname(path), against));
});

test("a misspelt field is named", async () => {
  expect((await load({ cases: [{ question: "Why?", contians: "x" }] })).said).toEqual([
    "These fields of the cases are not used: contians.",
  ]);
});

test.each([
  ["gate: {}", "gate is not a known field"],
  ["metrics: [blue]", "metrics #1 is blue, which is no metric"],
  ["gates: {passRate: 90}", "must be a share"],
  ["variants: {a: {modle: x}}", "modle"],
  ["variants: {a: gpt}", "must be a group"],
  ["variants: {'a:b': {}}", "letters, digits"],
  ["audience: everyone", "must be team, public"],
  ["assert: {regex: '('}", "not a regular expression"],
  ["cases: [", "not valid YAML"],
  ["name: empty", "has no cases"],
  ["dataset: none.csv", "There is no file at"],
  ["cases: [{reference: x}]", "Case 1 of the suite is not valid: question is missing."],
  ["cases: [{id: a, question: x}, {id: a, question: y}]", "an earlier case has too"],
  ["cases: [{question: x, answerable: true, refuses: true}]", "says both"],
])("the suite %j is refused", async (yaml, message) => {
  await expect(load(yaml)).rejects.toMatchObject({ code: "usage", message: expect.stringContaining(message) });
});

test.each([
  ["c.jsonl", '{"question": "a"}\n{"question": }', "Line 2 of c.jsonl is not JSON"],
  ["c.csv", "prompt text,b\nx,y", "a column named question"],
  ["c.csv", "question,reference\na,b\nc,d\nIf ill, what?,Call", "Row 4 of c.csv has more cells"],
  ["c.csv", 'question,reference\na,b\nc,d\n"e,f', "never closed"],
])("%s holding %j is refused", async (name, content, message) => {
  await expect(dataset(name, content)).rejects.toThrow(message);
});

test("the example suite is valid, and names only the example documents", async () => {
  const notices = createNotices((message) => expect.fail(message));
  const cases = await loadCases(await readSuite(packagePath("evals/suite.yaml"), notices), { db: undefined, notices });
  const named = new Set(cases.flatMap(({ documents }) => documents.map(({ name }) => name)));
  expect([...named].sort()).toEqual(readdirSync(packagePath("examples")).sort());
});
