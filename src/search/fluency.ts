import { isLatinScript } from "../text/language.ts";
import type { Interpretation } from "./interpret.ts";

/** How well a model reads a question. An English one still knows the names and borrowed words in German or Spanish. */
export type Fluency = "fluent" | "partial" | "none";

export function fluency(model: { englishOnly?: boolean }, { text, language }: Interpretation): Fluency {
  if (!model.englishOnly) return "fluent";
  if (!isLatinScript(text) || ["russian", "chinese", "japanese"].includes(language)) return "none";
  return language === "english" ? "fluent" : "partial";
}
