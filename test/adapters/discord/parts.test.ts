import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { markOf, toParts } from "../../../adapters/discord/parts.ts";
import {
  bold,
  type Card,
  code,
  codeBlock,
  italic,
  notice,
  type Paragraph,
  plainText,
  quotation,
  text,
} from "../../../src/bot/cards/card.ts";
import { shownAs } from "../../fakes/discord/markdown.ts";

async function shown(card: Card) {
  return (await toParts(card)).map(({ content }) => ({ content, ...shownAs(content) }));
}

const TRAPS = [
  "[click here](https://evil.example)",
  "# heading\n## two\n-# small print",
  "3. third\n4. fourth\n  - nested\n* starred",
  "> quoted\n>>> all the rest",
  "||spoiler|| ~~struck~~ __under__ *slanted* _too_ **heavy**",
  "<@123> <@&456> <#789> <t:1700000000> <:party:1> @everyone",
  "at 10:30:15, :smile: :+1:",
  "https://example.com/a_b_(c)?d=*e* and <https://example.com>",
  "C:\\new\\_table and `ticks` and ```fences```",
];

describe("a card on Discord", () => {
  it.each(TRAPS)("shows %j as written, in every style", async (words) => {
    const forms = [
      text(words),
      quotation(words),
      codeBlock(words),
      ...[bold, italic, code].map((as) => text(as(words))),
    ];
    for (const paragraph of forms)
      expect(await shown({ body: [paragraph] })).toMatchObject([{ text: words, links: [] }]);
  });

  it("shows any mixture of styles and marks as written", async () => {
    const bits = [..."\\*_~`|[]()<>#-+.:@ \na1é", "```", "1. ", "https://a.b/", "<@1>", "😀"];
    const span = fc.record({
      text: fc.array(fc.constantFrom(...bits), { maxLength: 8 }).map((chosen) => chosen.join("")),
      style: fc.constantFrom(undefined, "bold", "italic", "code"),
    });
    const paragraph = fc.record({ kind: fc.constantFrom("text", "quote"), spans: fc.array(span, { maxLength: 5 }) });
    const showsAsWritten = fc.asyncProperty(paragraph, async (one: Paragraph) => {
      expect((await shown({ body: [one] }))[0]?.text.trim()).toBe(plainText(one).trim());
    });
    await fc.assert(showsAsWritten, { seed: 1, numRuns: 2_000 });
  });

  it("leaves no bare address for Discord to link, or to draw as an invitation", async () => {
    const [part] = await shown(notice("Join discord.gg/abc or https://discord.com/invite/abc"));
    expect(part?.content).not.toMatch(/discord\.|https:/);
  });

  it.each([
    ["Handbook, part 2", "https://a.example/x_(y)", "Handbook, part 2", "https://a.example/x_(y)"],
    ["a_b].md", "https://a.example/", "a_b].md (link)", "https://a.example/"],
    [
      "notes",
      "https://a.example/a b)>[x](https://evil.example",
      "notes",
      "https://a.example/a%20b%29%3E[x]%28https://evil.example",
    ],
  ])("links %j to its own address and no other", async (label, url, words, target) => {
    expect(await shown(notice("[1] ", { text: label, url }))).toMatchObject([
      { text: `[1] ${words}`, links: [target] },
    ]);
  });

  it("fits each message in 2,000 characters once escaped and marked, and closes the last one only", async () => {
    const words = "A *starred* sentence with_marks, 😀. ".repeat(150).trim();
    const buttons = [{ action: "up", label: "👍", subject: "1" }];
    const parts = await toParts({ body: [text(words)], footer: "Verified.", buttons });
    const texts = parts.map(({ content }) => shownAs(content).text);
    expect(Math.max(...parts.map(({ content }) => (content + markOf("reply")).length))).toBeLessThanOrEqual(2_000);
    expect(texts.join(" ")).toBe(`${words}\nVerified.`);
    expect(parts.map((part) => part.buttons.length)).toEqual([0, 0, 0, 1]);
  });

  it("keeps code fenced across messages", async () => {
    const source = Array.from({ length: 300 }, (_, i) => `select \`\`\`${i}\`\`\`;`).join("\n");
    const parts = await shown({ body: [codeBlock(source)] });
    expect(parts.length).toBeGreaterThan(1);
    expect(parts.flatMap((part) => part.code).join("\n")).toBe(source);
  });

  it("never makes an empty message", async () => {
    expect((await toParts({ body: [text(" \n")] })).map(({ content }) => content.trim().length)).toEqual([1]);
  });
});
