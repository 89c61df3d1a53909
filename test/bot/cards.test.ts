import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sourceList } from "../../src/bot/cards/answer-card.ts";
import { codeBlock, type Paragraph, plainText, text } from "../../src/bot/cards/card.ts";
import { fromMarkdown } from "../../src/bot/cards/from-markdown.ts";
import { paginate } from "../../src/bot/cards/paginate.ts";
import { sourceLinks } from "../../src/bot/cards/source-links.ts";
import { escapeMarkdown } from "../../src/text/markdown.ts";

const length = (page: Paragraph[]) => page.map(plainText).join("").length;
const shown = (markdown: string) => fromMarkdown(markdown).map(plainText).join("\n\n");
const SEEDED = { seed: 7, numRuns: 300 };

describe("paginate", () => {
  it("cuts between sentences, and keeps a mark with its sentence", () => {
    const pages = paginate([text("One is here. [1] Two is here. [2][3] Three is here. [4]")], 30, length);
    expect(pages.map((page) => page.map(plainText).join("").trim())).toEqual([
      "One is here. [1]",
      "Two is here. [2][3]",
      "Three is here. [4]",
    ]);
  });

  it("cuts code between lines, and each piece is still code", () => {
    expect(paginate([codeBlock("select 1. a\nfrom b\nwhere c")], 15, length).flat()).toEqual([
      codeBlock("select 1. a\n"),
      codeBlock("from b\nwhere c"),
    ]);
  });

  it("loses nothing, passes no limit and halves no character", () => {
    const words = fc
      .array(fc.constantFrom("a", "word", " ", ". ", "\n", "。", "😀", "[1]"), { maxLength: 80 })
      .map((parts) => parts.join(""));
    const paragraphs = fc.array(
      fc.array(words, { maxLength: 3 }).map((spans) => text(...spans)),
      { maxLength: 4 },
    );
    fc.assert(
      fc.property(paragraphs, fc.integer({ min: 2, max: 60 }), (body, limit) => {
        const pages = paginate(body, limit, length);
        expect(pages.flat().map(plainText).join("")).toBe(body.map(plainText).join(""));
        for (const page of pages) expect(length(page)).toBeLessThanOrEqual(limit);
        for (const paragraph of pages.flat()) expect(plainText(paragraph)).not.toMatch(/\p{Surrogate}/u);
      }),
      SEEDED,
    );
  });
});

describe("fromMarkdown", () => {
  it("keeps the numbers of a list that starts at 3", () => {
    expect(shown("3. Sign it\n4. Send it\n   - by post")).toBe("3. Sign it\n4. Send it\n    • by post");
  });

  it("sets a table in columns", () => {
    expect(fromMarkdown("| region | sum |\n| - | - |\n| North | 12 |")).toEqual([
      codeBlock("region  sum\n------  ---\nNorth   12"),
    ]);
  });

  it("shows where a link or an image leads, and links to neither", () => {
    const [paragraph] = fromMarkdown("[your bank](https://example.com/x) ![logo](https://example.com/y.png)");
    expect(paragraph && plainText(paragraph)).toBe(
      "your bank (https://example.com/x) logo (https://example.com/y.png)",
    );
    expect(paragraph?.spans.filter(({ url }) => url)).toEqual([]);
  });

  it("shows any escaped line as it was written", () => {
    const pieces = fc.constantFrom(
      ..."*_`~<>[]()!#&\\|:^".split(""),
      " ",
      "a",
      "amp;",
      "a@b.co",
      "https://example.com/",
      "www.example.com",
    );
    fc.assert(
      fc.property(fc.array(pieces, { minLength: 1, maxLength: 14 }), (parts) => {
        const line = parts.join("").trim();
        expect(shown(escapeMarkdown(line))).toBe(line);
      }),
      { ...SEEDED, numRuns: 2_000 },
    );
  });
});

describe("a footnote's links", () => {
  const citations = [
    { kind: "passage", n: 1, documentId: 1, document: "a.md", quote: "A." },
    { kind: "passage", n: 2, documentId: 2, document: "b.html", quote: "B.", url: "https://wiki.example/b" },
    { kind: "web", n: 3, document: "C", quote: "C.", url: "https://web.example/c" },
  ];
  const links = (publicUrl?: string) =>
    sourceList(citations, "short", sourceLinks({ http: { publicUrl } }, "id")).flatMap(({ spans }) =>
      spans.flatMap(({ url }) => url ?? []),
    );

  it("lead to the console only where that has a public address, and never in place of the source's own", () => {
    expect(links()).toEqual(["https://wiki.example/b", "https://web.example/c"]);
    expect(links("https://kb.example")).toEqual([
      "https://kb.example/sources/id/1",
      "https://wiki.example/b",
      "https://kb.example/sources/id/2",
      "https://web.example/c",
    ]);
  });
});
