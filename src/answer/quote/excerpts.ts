import { type Block, blocksOf, cellsOf, GAP, headerRows, LIST_MARKER, leadsIn } from "../../search/blocks.ts";
import { type Hit, titleOf } from "../../search/passage.ts";
import { sentences } from "../../text/sentences.ts";
import { withoutPlanted } from "../../verify/checks/planted.ts";

/** The least of a passage that can be quoted: a sentence, an item of a list, a row of a table or a block of code. */
export interface Excerpt {
  hit: Hit;
  kind: "sentence" | "item" | "row" | "code";
  /** As it stands in the passage. */
  text: string;
  /** Its place among the passage's excerpts, and that of its block among the blocks. */
  place: number;
  block: number;
  /** Whether the source has text before it that the passage leaves out. */
  afterGap: boolean;
  /** Whether it is an item of a list, or a sentence of one. */
  listed: boolean;
  /** The sentence that announces its list, table or code, or the item that it is nested in. */
  lead?: Excerpt | undefined;
  /** The question just before it, as in a list of questions and answers or a saved thread. */
  asked?: Excerpt | undefined;
  /** The rows of its table's header. */
  header?: string[];
}

type Part = Pick<Excerpt, "kind" | "text" | "header">;

// A longer item is a paragraph with a bullet, and is quoted by the sentence.
const LONGEST_ITEM = 320;

export const isQuestion = ({ kind, text }: Excerpt): boolean => kind !== "row" && /[?？]$/.test(text);

/** What may be quoted of a hit. An instruction that was planted for a model is no part of it. */
export function excerptsOf(found: Hit): Excerpt[] {
  const hit = { ...found, text: withoutPlanted(found.text) };
  const excerpts: Excerpt[] = [];
  let afterGap = false;
  for (const [number, block] of blocksOf(hit.text).entries()) {
    const last = excerpts.at(-1);
    const announces = block.kind !== "paragraph" && last?.kind === "sentence" && leadsIn(last.text);
    const indent = (text: string): number => text.search(/\S/);
    for (const part of partsOf(block)) {
      if (part.text !== GAP) {
        const parent = excerpts.findLast(
          (other) => other.block === number && other.kind === "item" && indent(other.text) < indent(part.text),
        );
        const lead = parent ?? (announces ? last : undefined);
        const asked = excerpts.slice(-1).find(isQuestion);
        excerpts.push({
          ...part,
          asked,
          hit,
          place: excerpts.length,
          block: number,
          afterGap,
          lead,
          listed: block.kind === "list",
        });
      }
      afterGap = part.text === GAP;
    }
  }
  return excerpts;
}

function partsOf({ kind, lines }: Block): Part[] {
  const bySentence = (line: string): Part[] => sentences(line).map((text) => ({ kind: "sentence", text }));
  switch (kind) {
    case "paragraph":
      return lines.flatMap(bySentence);
    case "code":
      return [{ kind, text: lines.join("\n") }];
    case "list":
      return lines.flatMap((text): Part[] =>
        text.length <= LONGEST_ITEM ? [{ kind: "item", text }] : bySentence(text.replace(LIST_MARKER, "")),
      );
    case "table": {
      const header = lines.slice(0, lines.length > 1 ? headerRows(lines) : 0);
      return lines
        .slice(header.length)
        .filter((row) => row === GAP || saysSomething(cellsOf(row)))
        .map((text) => ({ kind: "row", text, header }));
    }
  }
}

const isFilled = (cell: string): boolean => cell !== "" && cell !== GAP;

/** A row with nothing but its label only heads the rows below it. */
const saysSomething = (cells: string[]): boolean => cells.filter(isFilled).length >= Math.min(2, cells.length);

/** A row's cells that are not blank, each with the words above it. */
export function labelledCells({ text, header = [] }: Excerpt): { label: string; value: string }[] {
  const above = header.map(cellsOf);
  return cellsOf(text)
    .map((value, column) => ({ label: above.flatMap((row) => row[column] || []).join(" "), value }))
    .filter(({ value }) => isFilled(value));
}

/** An excerpt as running text, with what it needs to be understood: its heading, its lead-in, its columns' names. */
export function readingOf(excerpt: Excerpt): string {
  const { hit, kind, text, lead, asked } = excerpt;
  const cells =
    kind === "row" && labelledCells(excerpt).map(({ label, value }) => (label ? `${label}: ${value}` : value));
  const body = cells ? cells.join("; ") : text.replace(LIST_MARKER, "");
  return [`${hit.headings.at(-1) ?? titleOf(hit.document)}:`, (lead ?? asked)?.text.replace(LIST_MARKER, ""), body]
    .filter(Boolean)
    .join(" ");
}

export const lengthOf = (excerpts: Excerpt[]): number => excerpts.reduce((sum, { text }) => sum + text.length, 0);
