import fc from "fast-check";
import { expect, test } from "vitest";
import { split } from "../../src/ingest/split.ts";

const passagesOf = (text: string) => split([{ text, headings: [] }]).map((passage) => passage.text);
const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

test("a passage never crosses a heading or a page", () => {
  const sections = [
    { text: "One.", headings: ["A"], page: 1 },
    { text: "Two.", headings: ["A"], page: 2 },
    { text: "Three.", headings: ["B"], page: 2 },
  ];
  expect(split(sections)).toEqual(sections);
});

test("a long paragraph is cut between sentences, into parts of about one size", () => {
  const passages = passagesOf(lines(21, (i) => `Dr. Lee wrote sentence ${i} of this paragraph.`).replaceAll("\n", " "));
  expect(passages).toHaveLength(2);
  for (const passage of passages) expect(passage).toMatch(/^Dr\. Lee.{350,}paragraph\.$/);
});

test("each part of a long table has the whole header", () => {
  const header = "|  | Year ended | Year ended |\n|  | 2025 | 2024 |";
  const passages = passagesOf(`${header}\n${lines(60, (i) => `| Cost of item ${i} | 1,${i}00 | 900 |`)}`);
  expect(passages.length).toBeGreaterThan(2);
  for (const passage of passages.slice(1)) expect(passage.startsWith(`${header}\n…\n| Cost`)).toBe(true);
});

test("each part of a long list has its lead-in", () => {
  const passages = passagesOf(
    `Read this first. You may not bring:\n\n${lines(60, (i) => `- forbidden thing number ${i}`)}`,
  );
  expect(passages.length).toBeGreaterThan(1);
  for (const passage of passages.filter((each) => each.includes("- forbidden")))
    expect(passage).toContain("You may not bring:");
});

test("each part of long code is fenced", () => {
  const passages = passagesOf(`\`\`\`sh\n${lines(100, (i) => `run --step ${i}\n`)}\n\`\`\``);
  expect(passages.length).toBeGreaterThan(1);
  for (const passage of passages) expect(passage).toMatch(/^```sh\n[^`]+\n```$/);
});

test("a table that compares things in prose is split by column", () => {
  const cell = (level: string) => `What a ${level} does is described here at some length. `.repeat(7).trim();
  const passages = passagesOf(`| Skill | Junior | Senior |\n| Scope | ${cell("junior")} | ${cell("senior")} |`);
  expect(passages.join("\n\n")).toBe(
    `| Skill | Junior | … |\n| Scope | ${cell("junior")} | … |\n\n| Skill | … | Senior |\n| Scope | … | ${cell("senior")} |`,
  );
});

test("Chinese passages are shorter, since each character is a token", () => {
  for (const passage of passagesOf("员工每年有二十天带薪假期。".repeat(100)))
    expect(passage).toMatch(/^.{100,330}。$/u);
});

test("no text is lost, and no passage is far over the size or cuts a character in half", () => {
  const piece = fc.constantFrom(
    "word ",
    "End. Next ",
    "\n",
    "\n\n",
    "\n- ",
    "\n| a | ",
    ":\n\n",
    "\n```\n",
    "😀".repeat(300),
    "x".repeat(700),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60, size: "max" }), (pieces) => {
      const passages = passagesOf(pieces.join(""));
      const count = (text: string) => text.match(/[\p{L}😀]/gu)?.length ?? 0;
      expect(count(passages.join(""))).toBeGreaterThanOrEqual(count(pieces.join("")));
      for (const passage of passages) expect(passage).toMatch(/^\P{Surrogate}{1,1400}$/u);
    }),
    { seed: 1, numRuns: 150 },
  );
});
