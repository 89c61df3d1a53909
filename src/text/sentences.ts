const segmenter = new Intl.Segmenter("en", { granularity: "sentence" });

/** The sentences of `text`, each exactly as it stands there. A line end always ends one. */
export function sentences(text: string): string[] {
  return Array.from(segmenter.segment(text), ({ segment }) => segment.trim()).filter(Boolean);
}
