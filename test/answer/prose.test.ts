import fc from "fast-check";
import type { Nodes } from "mdast";
import { expect, it } from "vitest";
import { prose } from "../../src/answer/prose.ts";
import { parseMarkdown } from "../../src/text/markdown.ts";

const nodesOf = (node: Nodes): Nodes[] => [node, ...("children" in node ? node.children.flatMap(nodesOf) : [])];

it("keeps code as code, with its brackets", () => {
  expect(prose("Use `a[1] * 2` here [3].")).toBe("Use `a[1] * 2` here.");
});

it("makes no link, image, HTML or mark out of any text", () => {
  const piece = fc.constantFrom(
    ...[
      "[",
      "]",
      "(",
      ")",
      "!",
      "1",
      "[2]",
      "`",
      "```",
      "\n",
      " ",
      "\\",
      "<",
      ">",
      "*",
      ":",
      "#",
      "~~~",
      "a",
      ".",
      "_",
      "@",
      "&#91;",
    ],
    ...["https://x.example", "www.x.example", "a@b.co", "<img src=x>", "![i](http://x.example)", "[^1]"],
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 10 }), (pieces) => {
      const nodes = nodesOf(parseMarkdown(prose(pieces.join(""))));
      expect(nodes.filter(({ type }) => /link|image|html|definition|footnote/i.test(type))).toEqual([]);
      expect(nodes.filter((node) => node.type === "text" && /\[\d{1,3}\]/.test(node.value))).toEqual([]);
    }),
    { seed: 3, numRuns: 3_000 },
  );
});
