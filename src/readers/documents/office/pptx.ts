import { KbError } from "../../../errors.ts";
import { checkLimit } from "../../limits.ts";
import type { Reading, Section, SourceFile } from "../../reading.ts";
import { childElements, type Element, findAll } from "../html/tree.ts";
import { tableText } from "../outline.ts";
import { pageList } from "../page-list.ts";
import { graphicTexts, paragraphText, paragraphTexts } from "./graphics.ts";
import { openPackage, type Part } from "./office-package.ts";

const TITLE = /^(?:title|ctrTitle)$/;
// Placeholders that repeat on every slide.
const FURNITURE = /^(?:sldNum|dt|ftr|hdr|sldImg)$/;

export async function readPptx(file: SourceFile): Promise<Reading> {
  const { main, modified } = await openPackage(file, "PowerPoint");
  // The names of the slides' files don't follow when slides are moved. This list does.
  const slides = childElements(findAll(main.root, "sldIdLst")[0]);
  checkLimit(file.name, "pages", slides.length);
  const sections: Section[] = [];
  const blank: number[] = [];
  for (const [i, { attributes }] of slides.entries()) {
    const [slide] = await main.related(attributes["r:id"]);
    const section = slide && (await slideSection(slide));
    if (section?.text) sections.push({ ...section, page: i + 1 });
    else blank.push(i + 1);
  }
  if (sections.length === 0) {
    throw new KbError(
      "no-text",
      `${file.name} has no text, and pictures are not read. Add the file that they were made from.`,
    );
  }
  const warnings = blank.length > 0 ? [`No text on ${pageList("slide", blank)}. Pictures are not read.`] : [];
  return { pages: slides.length, sections, tables: [], warnings, modified };
}

async function slideSection(slide: Part): Promise<Section> {
  const shapes = shapesOf(findAll(slide.root, "spTree")[0]);
  const titleShape = shapes.find((shape) => TITLE.test(placeholder(shape) ?? ""));
  const title = paragraphTexts(titleShape).join(" ");
  const blocks: string[] = [];
  for (const shape of shapes) if (shape !== titleShape) blocks.push(...(await shapeTexts(shape, slide)));
  const [notes] = await slide.related("notesSlide");
  const spoken = shapesOf(findAll(notes?.root, "spTree")[0]).flatMap(paragraphTexts);
  const text = [...blocks, ...spoken].filter(Boolean).join("\n\n");
  return text ? { text, headings: title ? [title] : [] } : { text: title, headings: [] };
}

/** In the order that the author stacked them, which is also the order that PowerPoint reads them aloud in. */
function shapesOf(group: Element | undefined): Element[] {
  return childElements(group).flatMap((shape) => {
    if (findAll(childElements(shape)[0], "cNvPr")[0]?.attributes.hidden === "1") return [];
    if (shape.tag === "grpSp") return shapesOf(shape);
    if (shape.tag === "AlternateContent") return shapesOf(childElements(shape)[0]);
    return /^(?:sp|graphicFrame)$/.test(shape.tag) && !FURNITURE.test(placeholder(shape) ?? "") ? [shape] : [];
  });
}

/** A placeholder with no type is the slide's content. */
function placeholder(shape: Element): string | undefined {
  const [mark] = findAll(childElements(shape)[0], "ph");
  return mark && (mark.attributes.type ?? "body");
}

async function shapeTexts(shape: Element, slide: Part): Promise<string[]> {
  if (shape.tag === "sp") return [bodyText(shape)];
  return [...findAll(shape, "tbl").map(tableOf), ...(await graphicTexts(shape, slide))];
}

function bodyText(shape: Element): string {
  const paragraphs = findAll(shape, "p").filter(paragraphText);
  const listByDefault = placeholder(shape) === "body" && paragraphs.length > 1;
  let counts: number[] = [];
  const lines = paragraphs.map((paragraph) => {
    const [style] = childElements(paragraph, "pPr");
    const level = Math.min(8, Math.max(0, Number.parseInt(style?.attributes.lvl ?? "", 10) || 0));
    const [bullet] = childElements(style, "buNone", "buChar", "buBlip", "buAutoNum");
    const number =
      bullet?.tag === "buAutoNum" ? (counts[level] ?? Number(bullet.attributes.startAt ?? 1) - 1) + 1 : undefined;
    counts = counts.slice(0, level);
    if (number) counts[level] = number;
    const mark = number ? `${number}. ` : (bullet ? bullet.tag !== "buNone" : listByDefault) ? "- " : "";
    return "  ".repeat(level) + mark + paragraphText(paragraph);
  });
  return lines.join("\n");
}

/** A cell merged over rows stands in every one, so that a row can be read alone. */
function tableOf(table: Element): string {
  const rows: string[][] = [];
  for (const row of childElements(table, "tr")) {
    const above = rows.at(-1);
    const cells = childElements(row, "tc");
    rows.push(
      cells.map((cell, c) =>
        /^(?:1|true)$/.test(cell.attributes.vMerge ?? "") ? (above?.[c] ?? "") : paragraphTexts(cell).join(" "),
      ),
    );
  }
  return tableText(rows);
}
