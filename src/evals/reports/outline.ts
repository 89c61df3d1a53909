/** A report apart from its format. All of it is plain text, which each format shows as written. */
export interface Outline {
  title: string;
  blocks: Block[];
}

export type Block =
  | { kind: "heading"; text: string }
  | { kind: "text"; text: string; tone?: Tone | undefined }
  | { kind: "table"; header: string[]; rows: string[][] }
  /** One case: a line that names it, and what is to be said of it under labels. */
  | { kind: "entry"; title: string; lines: [label: string, text: string][] }
  /** Shares of a whole, for the formats that draw. It repeats what a table says. */
  | { kind: "bars"; legend: { label: string; color: string }[]; bars: { label: string; counts: number[] }[] };

export type Tone = "good" | "bad";

export function section(heading: string, ...blocks: Block[]): Block[] {
  const filled = blocks.filter((block) => block.kind !== "table" || block.rows.length > 0);
  return filled.length > 0 ? [{ kind: "heading", text: heading }, ...filled] : [];
}

/** The first few, and a line that tells how many more there are. */
export function atMost(limit: number, entries: Block[]): Block[] {
  if (entries.length <= limit) return entries;
  return [
    ...entries.slice(0, limit),
    { kind: "text", text: `And ${entries.length - limit} more. The CSV and JSON reports have them all.` },
  ];
}
