import colors from "picocolors";
import type { Block, Outline } from "../../../src/evals/reports/outline.ts";
import { clean, oneLine } from "../../../src/text/clean.ts";
import { columns, hang } from "../layout.ts";

const TONES = { good: colors.green, bad: colors.red };

const plain = (text: string): string => oneLine(clean(text));

function show(block: Block): string | undefined {
  switch (block.kind) {
    case "heading":
      return `\n${colors.bold(plain(block.text))}`;
    case "text":
      return hang("", block.tone ? TONES[block.tone](plain(block.text)) : plain(block.text));
    case "table": {
      const [header, ...rows] = columns([block.header, ...block.rows].map((row) => row.map(plain))).split("\n");
      return [colors.dim(header), ...rows].join("\n");
    }
    case "entry":
      return [
        hang("- ", plain(block.title)),
        ...block.lines.map(([label, text]) => hang(`  ${colors.dim(`${label}:`)} `, plain(text))),
      ].join("\n");
    case "bars":
      return undefined;
  }
}

export function showOutline({ title, blocks }: Outline): string {
  return [colors.bold(plain(title)), ...blocks.flatMap((block) => show(block) ?? [])].join("\n");
}
