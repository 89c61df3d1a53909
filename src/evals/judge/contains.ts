import { oneLine } from "../../text/clean.ts";

const folded = (text: string): string => oneLine(text.normalize("NFKC").toLowerCase().replace(/[‘’]/g, "'"));

/** Whatever the case and the spacing. A number is matched whole: "27 days" doesn't contain "7 days". */
export function contains(text: string, wanted: string): boolean {
  const [all, part] = [folded(text), folded(wanted)];
  for (let at = all.indexOf(part); at >= 0; at = all.indexOf(part, at + 1)) {
    const continuesBefore = /^\d/.test(part) && /\d[.,]?$/.test(all.slice(Math.max(0, at - 2), at));
    const continuesAfter = /\d$/.test(part) && /^[.,]?\d/.test(all.slice(at + part.length, at + part.length + 2));
    if (!continuesBefore && !continuesAfter) return true;
  }
  return false;
}
