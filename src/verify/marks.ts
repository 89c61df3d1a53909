import { oneLine } from "../text/clean.ts";

/** A fenced block or a code span, in which `list[1]` is no mark and `*` no markup. */
const CODE = /(```[^`]*```|`[^`\n]+`)/;
const MARK = / ?\[\^?([1-9]\d{0,2}(?:, ?\d{1,3}){0,9})\]/g;

/** Changes the parts of a text that are prose and those that are code, each in its own way. */
export function mapProse(text: string, prose: (part: string) => string, code = (part: string) => part): string {
  return text
    .split(CODE)
    .map((part, i) => (i % 2 ? code(part) : prose(part)))
    .join("");
}

export function codeLinesIn(text: string): string[] {
  return text
    .split(CODE)
    .filter((_, i) => i % 2)
    .flatMap((code) => code.replace(/^```[\w+#-]* *\n|`/g, "").split("\n"))
    .map(oneLine)
    .filter(Boolean);
}

/** The numbers in a text's `[n]` marks. */
export function marksIn(text: string): number[] {
  const prose = mapProse(text, String, () => " ");
  return [...prose.matchAll(MARK)].flatMap(([, numbers = ""]) => numbers.split(",").map(Number));
}

export function withoutMarks(text: string): string {
  return mapProse(text, (part) => {
    const rest = part.replace(MARK, "");
    // Taking the mark out of "[[1]2]" would leave another.
    return rest.replace(MARK, (mark) => mark.replace("[", "(").replace("]", ")"));
  });
}
