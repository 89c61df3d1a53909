import { terms } from "../text/terms.ts";
import type { StoredColumn } from "./table.ts";

/** A header is too short to tell its language by, so tables and the questions put to them are all stemmed alike. */
export function tableTerms(...texts: (string | null | undefined)[]): string[] {
  const spaced = texts.join("\n").replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");
  return [...new Set(terms(spaced, "english"))];
}

export function nameTerms({ header, label, meaning, guess }: StoredColumn): string[] {
  return tableTerms(header, label, meaning, guess);
}

export function valueTerms({ type, values, valueLabels = {} }: StoredColumn): string[] {
  return tableTerms([...(type === "text" ? values : []), ...Object.values(valueLabels)].join("\n"));
}
