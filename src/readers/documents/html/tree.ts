import { Parser, type ParserOptions } from "htmlparser2";
import { KbError } from "../../../errors.ts";

export interface Element {
  tag: string;
  attributes: Record<string, string | undefined>;
  children: Node[];
}

export type Node = Element | string;

// Old pages leave tags open by the thousand. As in Chromium, those past this depth become siblings.
const DEEPEST_KEPT = 512;
// The parser's time for each tag grows with the number that are open.
const DEEPEST_READ = 10_000;

export function parseHtml(html: string, fileName: string): Element {
  return parse(html, fileName, { recognizeSelfClosing: true });
}

/** Tags lose their namespace prefix, which each program chooses for itself. */
export function parseXml(xml: string, fileName: string): Element {
  return parse(xml, fileName, { xmlMode: true });
}

function parse(markup: string, fileName: string, options: ParserOptions): Element {
  const root: Element = { tag: "", attributes: {}, children: [] };
  const open = [root];
  const parent = (): Element => open[Math.min(open.length - 1, DEEPEST_KEPT)] ?? root;
  const append = (node: Node): void => {
    const { children } = parent();
    const last = children.at(-1);
    if (typeof node === "string" && typeof last === "string") children[children.length - 1] = last + node;
    else children.push(node);
  };
  new Parser(
    {
      onopentag(tag, attributes) {
        if (open.length > DEEPEST_READ) {
          throw new KbError(
            "too-large",
            `${fileName} has tags nested more than 10,000 deep. Save it as a PDF or as text.`,
          );
        }
        const element = { tag: options.xmlMode ? tag.slice(tag.indexOf(":") + 1) : tag, attributes, children: [] };
        append(element);
        open.push(element);
      },
      onclosetag: () => void open.pop(),
      ontext: append,
    },
    options,
  ).end(markup);
  return root;
}

export function childElements(element: Element | undefined, ...tags: string[]): Element[] {
  return (element?.children ?? []).filter(
    (node): node is Element => typeof node !== "string" && (tags.length === 0 || tags.includes(node.tag)),
  );
}

/** The outermost elements below `element` that match, in document order. */
export function findAll(element: Element | undefined, match: string | ((element: Element) => boolean)): Element[] {
  const found: Element[] = [];
  const visit = (node: Node): void => {
    if (typeof node === "string") return;
    if (typeof match === "string" ? node.tag === match : match(node)) found.push(node);
    else node.children.forEach(visit);
  };
  element?.children.forEach(visit);
  return found;
}

export function textIn(node: Node | undefined): string {
  return typeof node === "object" ? node.children.map(textIn).join("") : (node ?? "");
}
