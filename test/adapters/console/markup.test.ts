import fc from "fast-check";
import { DomUtils, parseDocument } from "htmlparser2";
import { expect, it } from "vitest";
import { asDownload } from "../../../adapters/console/download.ts";
import { AnswerView } from "../../../adapters/console/ui/answer.tsx";
import { Markdown } from "../../../adapters/console/ui/markdown.tsx";
import { textOf } from "./visitor.ts";

const HARMLESS = "div p strong em s code pre blockquote ol ul li table thead tbody tr th td br hr a".split(" ");
const PIECES = [
  "<script>",
  "<img src=x onerror=y>",
  "![a](http://e.test/i)",
  "[a](javascript:x)",
  "<javascript:x>",
  "[a]",
  "[a]: http://e.test",
  'http://e.test/"',
  "**",
  "`",
  "|",
  "| - |",
  "\n",
  "\n\n",
  "# ",
  "> ",
  "- ",
  "&lt;",
  "a",
];

it("no Markdown makes anything but plain formatting, or a link that hides where it leads", () => {
  const markdown = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(markdown, (text) => {
      for (const element of DomUtils.findAll(() => true, parseDocument(String(Markdown({ text }))))) {
        expect(HARMLESS).toContain(element.name);
        expect(Object.keys(element.attribs).join()).not.toMatch(/\b(on|src|style)/);
        if (element.name === "a")
          expect(element.attribs.href).toBe(DomUtils.textContent(element).match(/^https?:.*/s)?.[0]);
      }
    }),
    { seed: 7, numRuns: 300 },
  );
});

it("only the marks of an answer's own citations become links, and only to web addresses", () => {
  const citations = [{ kind: "web", n: 1, document: "A page", url: "javascript:x", quote: "Words." }];
  const outcome = { kind: "answered", status: "verified", text: "See a[7]. [1]", citations, notes: [] };
  const html = String(AnswerView({ id: "a", outcome }));
  expect(textOf(html)).toMatch(/^See a\[7\]\.Footnote 1From the web/);
  expect(html).not.toContain("href");
});

it("a file's name stays a name in the header of its download", () => {
  expect(asDownload('a"; x=\r\nÜ.html')["content-disposition"]).toBe(
    `attachment; filename="a__ x____.html"; filename*=UTF-8''a%22%3B%20x%3D%0D%0A%C3%9C.html`,
  );
});
