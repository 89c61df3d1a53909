import { childElements, type Element, findAll, type Node, textIn } from "../html/tree.ts";
import { paragraphText } from "./graphics.ts";
import type { Part } from "./office-package.ts";

const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
// Word's lists have nine levels.
const LEVELS = 9;

const setting = (element: Element | undefined, tag: string): string | undefined =>
  childElements(element, tag)[0]?.attributes["w:val"];
const by = (attribute: string, elements: Element[]): Map<string | undefined, Element> =>
  new Map(elements.map((element) => [element.attributes[attribute], element]));
// Letters only, since mammoth writes the marks of notes into the text.
const keyOf = (text: string): string => text.replace(/\P{L}/gu, "").slice(0, 60);

/**
 * Gives list items and headings the numbers that Word shows, such as `4.2` or `(b)`, since people cite clauses by them.
 * mammoth numbers no heading, and starts a list again at 1 after any paragraph in between.
 */
export async function restoreNumbers(html: Element, document: Part): Promise<void> {
  const labels = await labelsByText(document);
  const isList = (node: Node): boolean => typeof node !== "string" && /^[ou]l$/.test(node.tag);
  const visit = (element: Element): void => {
    if (/^(?:li|h\d)$/.test(element.tag)) {
      const text = element.children
        .filter((node) => !isList(node))
        .map(textIn)
        .join("");
      const label = text.trim() && labels.get(keyOf(text))?.shift();
      if (label && element.tag === "li") element.attributes["data-number"] = label;
      else if (label) element.children.unshift(`${label} `);
    }
    childElements(element).forEach(visit);
  };
  visit(html);
}

/** For each text, the labels of the listed paragraphs that have it, in order. A bullet's is empty. */
async function labelsByText(document: Part): Promise<Map<string, string[]>> {
  const [[numbering], [styles]] = await Promise.all([document.related("numbering"), document.related("styles")]);
  const styleOf = by("w:styleId", findAll(styles?.root, "style"));
  const next = counter(numbering?.root);
  const labels = new Map<string, string[]>();
  for (const paragraph of findAll(document.root, "p")) {
    const [own] = childElements(paragraph, "pPr");
    const list = childElements(own, "numPr")[0] ?? findAll(styleOf.get(setting(own, "pStyle")), "numPr")[0];
    const isDeleted = findAll(own, "del").length > 0;
    const label = list && !isDeleted ? next(setting(list, "numId"), Number(setting(list, "ilvl") ?? 0)) : undefined;
    const text = paragraphText(paragraph);
    if (label !== undefined && text) labels.get(keyOf(text))?.push(label) ?? labels.set(keyOf(text), [label]);
  }
  return labels;
}

/** Lists that share a definition count on from each other, unless one says where it starts. */
function counter(numbering: Element | undefined): (listId: string | undefined, level: number) => string | undefined {
  const lists = by("w:numId", findAll(numbering, "num"));
  const definitions = by("w:abstractNumId", findAll(numbering, "abstractNum"));
  const countsOf = new Map<Element, number[]>();
  const begun = new Set<Element>();
  return (listId, level) => {
    const list = lists.get(listId);
    const definition = definitions.get(setting(list, "abstractNumId"));
    if (!definition || !(level >= 0 && level < LEVELS)) return undefined;
    const formats = by("w:ilvl", [...findAll(definition, "lvl"), ...findAll(list, "lvl")]);
    const start = (at: number): number => Number(setting(formats.get(String(at)), "start") ?? 1);
    const style = (at: number): string | undefined => setting(formats.get(String(at)), "numFmt");
    const override = by("w:ilvl", childElements(list, "lvlOverride")).get(String(level));
    const restart = override && !begun.has(override) ? setting(override, "startOverride") : undefined;
    if (override) begun.add(override);
    const counts = countsOf.get(definition)?.slice(0, level + 1) ?? [];
    counts[level] = restart ? Number(restart) : (counts[level] ?? start(level) - 1) + 1;
    countsOf.set(definition, counts);
    if (style(level) === "bullet") return "";
    const pattern = setting(formats.get(String(level)), "lvlText") ?? "";
    return pattern.replace(/%([1-9])/g, (_, n) => numeral(counts[n - 1] ?? start(n - 1), style(n - 1))).trim();
  };
}

function numeral(count: number, style = "decimal"): string {
  if (!/(?:Letter|Roman)$/.test(style) || !(count > 0 && count < 4000)) return String(count);
  const text = style.endsWith("Roman")
    ? roman(count)
    : String.fromCharCode(97 + ((count - 1) % 26)).repeat(Math.ceil(count / 26));
  return style.startsWith("upper") ? text.toUpperCase() : text;
}

function roman(count: number): string {
  const [letters, value] = ROMAN.find(([, value]) => value <= count) ?? [];
  return value ? letters + roman(count - value) : "";
}
