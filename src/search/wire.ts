import type { Hit } from "./passage.ts";

export type HitJson = Pick<Hit, "document" | "page" | "text" | "score"> & { heading: string | undefined };

/** A hit as scripts see it. */
export function hitJson({ document, page, headings, text, score }: Hit): HitJson {
  return { document, page, heading: headings.at(-1), text, score };
}
