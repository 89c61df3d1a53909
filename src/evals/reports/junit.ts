import { clean, oneLine } from "../../text/clean.ts";
import { type Result, type RunWithCases, resultsOf } from "../runs/run.ts";
import { sum } from "../statistics/descriptive.ts";
import { faultsOf } from "./figures.ts";
import { stateText } from "./run-outline.ts";

interface Test {
  name: string;
  ms: number;
  problem?: { element: "failure" | "error" | "skipped"; type: string; message: string; body: string } | undefined;
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

// XML 1.0 has no way to write control characters, U+FFFE or U+FFFF.
const escaped = (text: string): string =>
  clean(text).replace(/[&<>"\ufffe\uffff]/g, (character) => ENTITIES[character] ?? "");

function element(name: string, attributes: Record<string, string | number>, content = ""): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(oneLine(String(value)))}"`);
  return `<${name}${written.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

function totals(tests: Test[]): Record<string, string | number> {
  const count = (kind: string): number => tests.filter(({ problem }) => problem?.element === kind).length;
  const time = (sum(tests.map(({ ms }) => ms)) / 1000).toFixed(3);
  return { tests: tests.length, failures: count("failure"), errors: count("error"), skipped: count("skipped"), time };
}

function problemOf(result: Result, reference: string | undefined): Test["problem"] {
  const { passed, verdict, reply } = result;
  if (passed) return undefined;
  const element = verdict === "error" ? "error" : passed === null ? "skipped" : "failure";
  const body = [reply && `Reply: ${reply.text}`, reference && `Reference: ${reference}`, ...(reply?.remarks ?? [])];
  const type = verdict === "wrong" || verdict === "refused" || verdict === "error" ? verdict : "assertion";
  return { element, type, message: faultsOf(result), body: body.filter(Boolean).join("\n") };
}

/** A test suite for each variant with a test for each case, and one more for the gates. */
export function toJunit(run: RunWithCases): string {
  const gate = (name: string, passed: boolean, message: string): Test => ({
    name,
    ms: 0,
    problem: passed ? undefined : { element: "failure", type: "gate", message, body: "" },
  });
  const gates = run.finishedAt
    ? run.gates.map(({ gate: name, variant, passed, detail }) => gate(`${name} (${variant})`, passed, detail))
    : [gate("finished", false, stateText(run))];
  const suites = [
    ...run.variants.map(({ name }) => ({
      name: `${run.suite}.${name}`,
      tests: resultsOf(run.cases, name).map(
        ({ given, result }): Test => ({
          name: `${given.id}: ${given.question}`,
          ms: result.ms ?? 0,
          problem: problemOf(result, given.reference),
        }),
      ),
    })),
    { name: `${run.suite} gates`, tests: gates },
  ].filter(({ tests }) => tests.length > 0);

  const lines = (indent: string, parts: string[]): string =>
    `${parts.map((part) => `\n${indent}  ${part}`).join("")}\n${indent}`;
  const timestamp = run.startedAt.toISOString().slice(0, 19);
  const written = suites.map(({ name, tests }) =>
    element(
      "testsuite",
      { name, ...totals(tests), timestamp },
      lines(
        "  ",
        tests.map((test) => testCase(test, name)),
      ),
    ),
  );
  const root = element(
    "testsuites",
    { name: run.suite, ...totals(suites.flatMap(({ tests }) => tests)) },
    lines("", written),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}

function testCase({ name, ms, problem }: Test, classname: string): string {
  const attributes = { name, classname, time: (ms / 1000).toFixed(3) };
  if (!problem) return element("testcase", attributes);
  const { element: kind, type, message, body } = problem;
  return element(
    "testcase",
    attributes,
    kind === "skipped" ? element(kind, { message }) : element(kind, { type, message }, escaped(body)),
  );
}
