// Each metric cuts text as its reference implementation does, quirks and all, so that scores compare with published
// ones. Those are in Python, whose white space is not JavaScript's: it adds U+001C to U+001F and U+0085, and lacks U+FEFF.
const SPACE = String.raw`[\p{White_Space}\x1c-\x1f]`;
const SPACES = new RegExp(`${SPACE}+`, "u");
const SEVERAL_SPACES = new RegExp(`${SPACE}{2,}`, "gu");
const LEADING_SPACES = new RegExp(`^${SPACE}+`, "u");
const TRAILING_SPACES = new RegExp(`(?<!${SPACE})${SPACE}+$`, "u");

const ASCII_PUNCTUATION = /[!-/:-@[-`{-~]/g;
const ARTICLES = /(?<![\p{L}\p{N}])(?:a|an|the)(?![\p{L}\p{N}])/gu;

export function spacedTokens(text: string): string[] {
  return text.split(SPACES).filter(Boolean);
}

/** SQuAD's: lower case, without ASCII punctuation or English articles. */
export function squadTokens(text: string): string[] {
  return spacedTokens(text.toLowerCase().replace(ASCII_PUNCTUATION, "").replace(ARTICLES, " "));
}

/** sacreBLEU's 13a: case stays, and punctuation stands apart, except within a number or as a hyphen or apostrophe. */
export function bleuTokens(text: string): string[] {
  const line = text
    .replace(TRAILING_SPACES, "")
    .replaceAll("<skipped>", "")
    .replaceAll("-\n", "")
    .replaceAll("&quot;", '"')
    .replaceAll("&amp;", "&")
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">");
  return spacedTokens(
    ` ${line} `
      .replace(/[!-&(-+/:-@[-`{-~]/g, " $& ")
      .replace(/([^0-9])([.,])/gu, "$1 $2 ")
      .replace(/([.,])([^0-9])/gu, " $1 $2")
      .replace(/([0-9])-/g, "$1 - "),
  );
}

/** rouge-score's: runs of ASCII letters and digits, in lower case. */
export function rougeTokens(text: string): string[] {
  return text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
}

/** jiwer's: case and punctuation stay, and a lone tab or line break does not part two words. */
export function werTokens(text: string): string[] {
  const line = text.replace(SEVERAL_SPACES, " ").replace(LEADING_SPACES, "").replace(TRAILING_SPACES, "");
  return line.split(" ").filter(Boolean);
}
