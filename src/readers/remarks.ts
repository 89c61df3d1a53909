import { oneLine, truncate } from "../text/clean.ts";

const LISTED = 5;
const QUOTED_LENGTH = 40;

export const quoted = (text: unknown): string => `"${truncate(oneLine(String(text)), QUOTED_LENGTH)}"`;

/** `column "a"`, `rows 3 and 7`, or the first few of many and how many more. */
export function named(noun: string, items: (string | number)[]): string {
  const shown = items.slice(0, LISTED).map(String);
  if (items.length > LISTED) shown.push(`${(items.length - LISTED).toLocaleString("en")} more`);
  return `${noun}${items.length === 1 ? "" : "s"} ${new Intl.ListFormat("en-GB").format(shown)}`;
}

/** What there is to say about a column. Those with the same `text` are said once, with the first example. */
export interface Remark {
  text: string;
  example?: string | undefined;
}

export function columnWarnings(columns: { header: string; remarks: Remark[] }[]): string[] {
  const groups = new Map<string, { names: string[]; example: string | undefined }>();
  columns.forEach(({ header, remarks }, i) => {
    for (const { text, example } of remarks) {
      const group = groups.get(text) ?? { names: [], example };
      group.names.push(header ? quoted(header) : String(i + 1));
      groups.set(text, group);
    }
  });
  return [...groups].map(
    ([text, { names, example }]) => `In ${named("column", names)}${example ? ` (${example})` : ""}, ${text}.`,
  );
}

/** Says which of a file's tables a warning is about. */
export const within = (title: string | undefined, warnings: string[]): string[] =>
  title ? warnings.map((warning) => `${title}: ${warning}`) : warnings;

export const guessedEncoding = (encoding: string): string =>
  `The file doesn't name its encoding, and was read as ${encoding}. If letters look wrong, save it as UTF-8.`;
