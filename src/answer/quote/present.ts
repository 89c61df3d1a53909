import { GAP, LIST_MARKER } from "../../search/blocks.ts";
import { prose } from "../prose.ts";
import { type Excerpt, labelledCells } from "./excerpts.ts";

const follows = (excerpt: Excerpt, before: Excerpt): boolean => excerpt.place === before.place + 1 && !excerpt.afterGap;
const runsOn = (excerpt: Excerpt, before: Excerpt): boolean =>
  excerpt.kind === "sentence" && excerpt.block === before.block && before.kind === "sentence";

/** The source's own words: excerpts of one passage, in order, with an ellipsis wherever something is left out. */
export function quoteOf(excerpts: Excerpt[]): string {
  return excerpts
    .map((excerpt, i) => {
      const before = excerpts[i - 1];
      const { kind, text, header = [] } = excerpt;
      const opensTable = header.length > 0 && before?.block !== excerpt.block;
      const gap = kind === "row" || (before && !follows(excerpt, before));
      const parts = [
        ...(opensTable ? [...(before ? [GAP] : []), ...header] : []),
        ...(gap && (before || opensTable) ? [GAP] : []),
        text,
      ];
      const separator = before && runsOn(excerpt, before) ? " " : "\n";
      return (before ? separator : "") + parts.join(separator);
    })
    .join("");
}

/** The same excerpts as Markdown, ending in the mark of source `n`. */
export function markdownOf(excerpts: Excerpt[], n: number): string {
  const parts = excerpts.map((excerpt, i) => {
    const before = excerpts[i - 1];
    const text = show(excerpt, excerpts);
    if (!before) return text;
    if (runsOn(excerpt, before)) return follows(excerpt, before) ? ` ${text}` : ` ${GAP} ${text}`;
    return `${excerpt.block === before.block && excerpt.kind === before.kind ? "\n" : "\n\n"}${text}`;
  });
  // Under "Not allowed", a bare item would say the opposite of what it means.
  const heading = excerpts.find(({ listed, lead }) => listed && !lead)?.hit.headings.at(-1);
  return `${heading ? `**${plain(heading)}**\n\n` : ""}${parts.join("")}${excerpts.at(-1)?.kind === "code" ? "\n\n" : " "}[${n}]`;
}

function show(excerpt: Excerpt, among: Excerpt[]): string {
  const { kind, text, block } = excerpt;
  switch (kind) {
    case "sentence":
      return plain(text);
    case "code":
      return text;
    case "item": {
      const marker = LIST_MARKER.exec(text)?.[0] ?? "";
      return (among.length > 1 ? marker : "") + plain(text.slice(marker.length));
    }
    case "row":
      return (among.filter((other) => other.block === block).length > 1 ? "- " : "") + showRow(excerpt);
  }
}

/** A table doesn't fit in a chat message, so a row becomes a line: its name in bold, then each cell behind its column's. */
function showRow(row: Excerpt): string {
  const cells = labelledCells(row).map(({ label, value }) =>
    [label, value].map((text) => plain(text.replaceAll("\\|", "|"))),
  );
  const [[label = "", name = ""] = [], ...rest] = cells;
  const values = rest.map((pair) => pair.filter(Boolean).join(": ")).join(" · ");
  // A unit such as "(in millions)" is in the corner of the header, and the figures are wrong without it.
  const unit = /\([^()]+\)/.exec(label)?.[0];
  const title = /\p{L}/u.test(name) ? [`**${name}**`, unit] : [`**${[label, name].filter(Boolean).join(" ")}**`];
  return [title.filter(Boolean).join(" "), values].filter(Boolean).join(" — ");
}

/** A sentence that begins like an item of a list would be shown as one. */
function plain(text: string): string {
  return prose(text)
    .replace(/^(\d+)([.)] )/, "$1\\$2")
    .replace(/^[-+] /, "\\$&");
}
