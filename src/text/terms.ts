const STOP_WORDS = new Set(
  `a about an and are as at be by can did do does for from had has have how i if in is it its me my of on or our s
  that the their there this to us was we were what when where which who why will with you your`.split(/\s+/),
);
const LONGEST_TERM = 40;

/** The words of `text` that carry meaning, in the form in which they are indexed. */
export function terms(text: string): string[] {
  const words =
    text
      .normalize("NFKC")
      .toLowerCase()
      .match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? [];
  return words.filter((word) => word.length <= LONGEST_TERM && !STOP_WORDS.has(word));
}
