import mammoth from "mammoth";
import { KbError } from "../../../errors.ts";
import { oneLine, plural } from "../../../text/clean.ts";
import type { Reading, SourceFile } from "../../reading.ts";
import { blocksOf } from "../html/blocks.ts";
import { childElements, type Element, findAll, parseHtml, textIn } from "../html/tree.ts";
import { type Block, toSections } from "../outline.ts";
import { graphicTexts, paragraphTexts } from "./graphics.ts";
import { restoreNumbers } from "./numbering.ts";
import { openPackage, type Part } from "./office-package.ts";
import { simplifyWord } from "./simplify-word.ts";

const STYLE_MAP = ["p[style-name='Title'] => h1.title:fresh", "p[style-name^='toc '] => !"];
const NOTE_ID = /^(?:foot|end)note--?\d+$/;
const CHECKBOX = /<input type="checkbox"( checked="checked")? \/>/g;
const LONGEST_HEADING = 100;

export async function readDocx(file: SourceFile): Promise<Reading> {
  const { main, modified } = await openPackage(file, "Word");
  const { value } = await mammoth.convertToHtml(
    { buffer: await simplifyWord(file.bytes) },
    {
      styleMap: STYLE_MAP,
      includeEmbeddedStyleMap: false,
      convertImage: mammoth.images.imgElement(async () => ({ src: "" })),
    },
  );
  const html = parseHtml(
    value.replace(CHECKBOX, (_, ticked) => (ticked ? "☒" : "☐")),
    file.name,
  );
  await restoreNumbers(html, main);
  const body = bodyBlocks(html);
  const rest = (await textsOutsideBody(main)).map((text): Block => ({ kind: "text", text }));
  const sections = [...toSections(body), ...toSections(rest)];
  if (sections.length === 0) {
    throw new KbError(
      "no-text",
      `${file.name} has no text. If it holds scans, run them through OCR and add the result.`,
    );
  }
  const equations = findAll(main.root, "oMath").length;
  const warnings = equations > 0 ? [`${plural(equations, "equation")} could not be read.`] : [];
  return { sections, tables: [], warnings, modified };
}

/** mammoth lists the notes at the very end. Each is moved to just after the paragraph that refers to it. */
function bodyBlocks(html: Element): Block[] {
  const isNote = ({ attributes }: Element): boolean => NOTE_ID.test(attributes.id ?? "");
  const notes = new Map(findAll(html, isNote).map((note) => [`#${note.attributes.id}`, note]));
  const elements = childElements(html).filter((element) => !childElements(element).some(isNote));
  const hasHeadings = elements.some(({ tag, attributes }) => /^h\d$/.test(tag) && !attributes.class);
  return elements.flatMap((element) => {
    const level = element.attributes.class === "title" ? 0 : !hasHeadings && isBoldLine(element) ? 1 : undefined;

    const footnotes = findAll(element, "a").flatMap((link): Block[] => {
      const note = notes.get(link.attributes.href ?? "");
      const text =
        note &&
        blocksOf(note)
          .map((block) => block.text)
          .join(" ")
          .replace(/ ?↑$/, "");
      if (!text) return [];
      // In an answer, a bare [1] would pass for a citation.
      link.children = [textIn(link).replace("[", "[^")];
      return [{ kind: "text", text: `${textIn(link)}: ${text}` }];
    });
    const own = blocksOf({ ...html, children: [element] });
    return [
      ...own.map((block): Block => (level === undefined ? block : { kind: "heading", level, text: block.text })),
      ...footnotes,
    ];
  });
}

/** Many people never use heading styles, and make a short line bold instead. */
function isBoldLine(element: Element): boolean {
  const text = oneLine(textIn(element));
  if (element.tag !== "p" || text.length > LONGEST_HEADING || /[.,;!]$/.test(text)) return false;
  return text !== "" && text === oneLine(findAll(element, "strong").map(textIn).join(""));
}

/** What mammoth passes over: text boxes that have no older form beside them, charts, SmartArt, headers and footers. */
async function textsOutsideBody(main: Part): Promise<string[]> {
  const boxes = findAll(main.root, ({ tag }) => /^(?:AlternateContent|pict|del|txbxContent)$/.test(tag)).filter(
    (box) => box.tag === "txbxContent" || (box.tag === "AlternateContent" && findAll(box, "pict").length === 0),
  );
  const margins = [...(await main.related("header")), ...(await main.related("footer"))];
  const running = margins
    .flatMap(({ root }) => paragraphTexts(root))
    .filter((text) => !/^\W*(?:page )?[\d ]*(?:of ?\d*)?\W*$/i.test(text));
  return [...boxes.flatMap(paragraphTexts), ...(await graphicTexts(main.root, main)), ...new Set(running)];
}
