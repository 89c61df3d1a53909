import { DomUtils, parseDocument } from "htmlparser2";
import { PDFParse } from "pdf-parse";
import { beforeAll, expect, test } from "vitest";
import { showOutline } from "../../../adapters/cli/eval/show-outline.ts";
import { comparisonReport, runReport } from "../../../src/evals/reports/report.ts";
import { runOutline } from "../../../src/evals/reports/run-outline.ts";
import { compare, sideOf } from "../../../src/evals/runs/compare.ts";
import { parseMarkdown } from "../../../src/text/markdown.ts";
import { testApp } from "../../support/app.ts";
import { run } from "./suites.ts";

const MARKUP = "<b>&</b> **bold** [link](https://example.com) ![](x) a|b ]]> www.example.com @team";
let [other, done] = [undefined, undefined];

beforeAll(async () => {
  const app = await testApp();
  await app.add("leave.md", "# Parental leave\n\nParental leave is 16 weeks long.");
  other = await run(app, { cases: [{ question: "Who is on leave?" }] });
  const question = "How long is parental leave?";
  const cases = [
    { id: "=1+1", question, reference: `17 weeks ${MARKUP}`, tags: [MARKUP] },
    { id: "ru", question: "Сколько дней отпуска? 休暇" },
    { id: "good", question, contains: "16" },
    { id: "undecided", question, rubric: "is kind" },
    { id: "broken", question, document: "none.md" },
  ];
  done = await run(app, { name: "odd\u001b[2J", cases, gates: { passRate: 1 } });
  await app.close();
});

const text = async (format) => new TextDecoder().decode((await runReport(done, format)).body);

test("JUnit has a test for each case and gate, and its text comes back as it was", async () => {
  const [root] = DomUtils.getElementsByTagName("testsuites", parseDocument(await text("junit"), { xmlMode: true }));
  expect(root.attribs).toMatchObject({ tests: "7", failures: "4", errors: "1", skipped: "1" });
  const failures = DomUtils.getElementsByTagName("failure", root);
  expect(failures.map(({ attribs }) => attribs.type)).toEqual(["wrong", "refused", "gate", "gate"]);
  expect(DomUtils.textContent(failures[0])).toContain(MARKUP);
});

test("Markdown makes no link, image, HTML or extra cell of a case's text", async () => {
  const all = (node) => [node, ...(node.children ?? []).flatMap(all)];
  const nodes = all(parseMarkdown(await text("markdown")));
  expect(nodes.filter(({ type }) => ["link", "image", "html"].includes(type))).toEqual([]);
  const cells = nodes
    .filter(({ type }) => type === "tableCell")
    .map(({ children }) => children[0]?.value.replaceAll("\u2060", ""));
  expect(cells).toContain(MARKUP);
});

test("CSV keeps a formula as text, and leaves a score that was not computed empty", async () => {
  const rows = (await text("csv")).split("\r\n");
  expect(rows[1]).toMatch(/^'=1\+1,current,/);
  expect(rows[3]).toMatch(/,{17}"[^"]*correctness: no language model to judge"$/);
});

test("the table says what was not computed and why, and nothing in it acts on a terminal", () => {
  const shown = showOutline(runOutline(done, 10));
  expect(shown).toMatch(/Correctness +not computed: no language model to judge/);
  expect(shown).not.toContain("\u001b[2J");
});

test("the PDF holds the report as text", async () => {
  const parser = new PDFParse({ data: (await runReport(done, "pdf")).body });
  const { text } = await parser.getText();
  await parser.destroy();
  for (const part of ["Failed 2 of 2 gates.", "Wrong answers", "В моих документах", "<b>&</b> **bold**"])
    expect(text).toContain(part);
});

test("a comparison of runs with no case in common says so", async () => {
  const { body } = await comparisonReport(compare(sideOf(other, undefined), sideOf(done, undefined)), "markdown");
  expect(new TextDecoder().decode(body)).toContain("The runs have no case in common.");
});
