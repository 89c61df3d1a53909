const UNSPACED = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}\u3000-\u303f\uff00-\uffef]/u;

/** The mark that opens a list item, with the space after it. */
export const LIST_MARK =
  /^(?:[-*+–] +|[•◦▪▫■□●○‣⁃►▶➢➤✓✔·] *|(?:\d{1,3}|[a-z]|[ivx]{2,4})[.)] +|\((?:\d{1,3}|[a-z]|[ivx]{2,4})\) +)/;

/** What stood between two lines before they were wrapped: a space, unless the script has none or a word was cut. */
export function seam(before: string, after: string): string {
  const [last, first] = [before.at(-1) ?? "", after[0] ?? ""];
  if (UNSPACED.test(last) && UNSPACED.test(first)) return "";
  if (/:\/\/\S*(?<=[/=_])$/.test(before.slice(-100)) && /^[\w-]*[./]\w/.test(after)) return "";
  return /[\p{L}\p{N}][-–]$/u.test(before.slice(-2)) && !/^(?:and|or|und|oder|to) /.test(after) ? "" : " ";
}

/** Bullets of any shape become `- `. Numbers, letters, boxes and ticks stay as they are written. */
export function plainBullet(line: string): string {
  return line.replace(/^(?:[*+–] +|[•◦▪▫■●○‣⁃►▶➢➤·] *)(?=\S)/, "- ");
}
