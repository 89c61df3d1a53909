// Scripts that put no spaces between words.
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
// The segmenter's time grows with the square of its input, so a run is taken in stretches.
const UNSPACED_RUN = `[${UNSPACED}]{1,200}`;
const NUMBER = String.raw`[1-9]\d{0,2}(?:,\d{3})+(?!\d)(?:\.\d+)?|\p{N}+(?:\.\d+)?`;
const WORD = new RegExp(String.raw`(${UNSPACED_RUN})|${NUMBER}|(?:(?![${UNSPACED}])[\p{L}\p{M}])+`, "gu");

const segmenter = new Intl.Segmenter("zh", { granularity: "word" });

/** The words and numbers of `text`, in their own case. `max_size2` is three; `3,000.50` is one. */
export function words(text: string): string[] {
  const found: string[] = [];
  for (const [word, unspaced] of text.normalize("NFKC").replaceAll("\u00ad", "").matchAll(WORD)) {
    if (!unspaced) found.push(word);
    else for (const { segment, isWordLike } of segmenter.segment(unspaced)) if (isWordLike) found.push(segment);
  }
  return found;
}
