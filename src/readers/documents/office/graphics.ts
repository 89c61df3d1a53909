import { oneLine } from "../../../text/clean.ts";
import { DAY_MS } from "../../calendar.ts";
import { childElements, type Element, findAll, textIn } from "../html/tree.ts";
import { tableText } from "../outline.ts";
import type { Part } from "./office-package.ts";

// A chart with more points than this is a picture of a data set, and not something to quote.
const MOST_POINTS = 500;
// Excel counts days from here.
const DAY_ZERO = Date.UTC(1899, 11, 30);

export function paragraphText(paragraph: Element): string {
  const pieces = findAll(paragraph, ({ tag }) => /^(?:t|br|tab|Fallback)$/.test(tag));
  return oneLine(pieces.map((piece) => (piece.tag === "t" ? textIn(piece) : " ")).join(""));
}

export function paragraphTexts(element: Element | undefined): string[] {
  return findAll(element, "p").map(paragraphText).filter(Boolean);
}

/** The text of the charts and SmartArt in an element, which is kept in parts of their own. */
export async function graphicTexts(element: Element, part: Part): Promise<string[]> {
  const texts: string[] = [];
  for (const { tag, attributes } of findAll(element, ({ tag }) => tag === "chart" || tag === "relIds")) {
    const [graphic] = await part.related(attributes["r:id"] ?? attributes["r:dm"]);
    if (!graphic) continue;
    if (tag === "chart") texts.push(...chartTexts(graphic.root));
    else
      texts.push(
        paragraphTexts(graphic.root)
          .map((text) => `- ${text}`)
          .join("\n"),
      );
  }
  return texts;
}

/** The titles of a chart and its axes, and its values as a table with a column for each series. */
function chartTexts(chart: Element): string[] {
  const titles = findAll(chart, "title").map((title) =>
    [...paragraphTexts(title), ...points(title).values()].join(" "),
  );
  const series = findAll(chart, "ser");
  const categories = points(childElements(series[0], "cat", "xVal")[0]);
  const values = series.map((one) => points(childElements(one, "val", "yVal")[0]));
  const indexes = [...new Set(values.flatMap((column) => [...column.keys()]))].sort((a, b) => a - b);
  const header = ["", ...series.map((one) => findAll(childElements(one, "tx")[0], "v").map(textIn).join(" "))];
  const rows = indexes.map((i) => [categories, ...values].map((column) => column.get(i) ?? ""));
  return [...titles, tableText([header, ...(rows.length > MOST_POINTS ? [] : rows)])];
}

function points(data: Element | undefined): Map<number, string> {
  const format = textIn(findAll(data, "formatCode")[0]).replace(/"[^"]*"|\[[^\]]*\]/g, "");
  const isNumeric = findAll(data, ({ tag }) => tag === "numCache" || tag === "numLit").length > 0;
  // Of categories in several levels, the innermost comes first.
  const all = findAll(findAll(data, "lvl")[0] ?? data, "pt");
  return new Map(
    all.map((point) => [Number(point.attributes.idx), isNumeric ? shown(textIn(point), format) : textIn(point)]),
  );
}

function shown(text: string, format: string): string {
  const value = Number.parseFloat(text);
  if (!Number.isFinite(value)) return text;
  if (format.includes("%")) return `${Number((value * 100).toPrecision(12))}%`;
  if (/yy|mmm/i.test(format) && Math.abs(value) < 1e6)
    return new Date(DAY_ZERO + value * DAY_MS).toISOString().slice(0, 10);
  return String(Number(value.toPrecision(15)));
}
