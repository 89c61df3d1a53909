// What Discord's client makes of a message's content. Markup that is obeyed changes the text, so a test sees it.

export interface Shown {
  text: string;
  code: string[];
  links: string[];
}

type Rule = [pattern: RegExp, show: (match: string[], shown: Shown) => string];

const inner = ([, words = ""]: string[], shown: Shown) => render(words, shown);
const literal = ([, words = ""]: string[]) => words;

const AT_LINE_START: Rule[] = [
  [/ *>>> ([\s\S]*)/y, inner],
  [/ *> .*(?:\n *> .*)*/y, ([quote = ""], shown) => render(quote.replace(/^ *> /gm, ""), shown)],
  [/ *(?:#{1,3}|-#) +(.*)/y, inner],
  [/ *[*-] +/y, () => "◦ "],
  [/ *\d+\. +/y, () => "(renumbered) "],
];

const ANYWHERE: Rule[] = [
  [/\\([^0-9A-Za-z\s])/y, literal],
  [
    /```(?:[\w+.#-]+\n)?\n*([\s\S]+?)\n*```/y,
    ([, source = ""], shown) => {
      shown.code.push(visible(source));
      return source;
    },
  ],
  [/(`+)([\s\S]*?[^`])\1(?!`)/y, ([, , source = ""]) => source],
  [/<(https?:\/\/[^\s>]+)>/y, literal],
  // A backslash in a bare address is part of it.
  [/(https?:\/\/[^\s<]+[^<.,:;"')\]\s])/y, literal],
  [
    /\[((?:\[[^\]]*\]|[^[\]])*)\]\(<?(https?:(?:\([^()\s]*\)|[^\s()<>])*)>?\)/y,
    ([, label = "", url = ""], shown) => {
      shown.links.push(url);
      return label;
    },
  ],
  [/<@!?(\d+)>/y, ([, id]) => `<@${id}>`],
  [/<(?:#|@&|t:|a?:\w+:)\d+>/y, () => "(a widget)"],
  [/:[\w+-]+:/y, () => "(an emoji)"],
  [/\*\*((?:\\[\s\S]|[^\\])+?)\*\*(?!\*)/y, inner],
  [/\*(?=\S)((?:\\[\s\S]|[^\\*])+?)(?<=\S)\*(?!\*)/y, inner],
  [/__((?:\\[\s\S]|[^\\])+?)__/y, inner],
  [/\b_((?:\\[\s\S]|[^\\_])+?)_\b/y, inner],
  [/~~([\s\S]+?)~~/y, inner],
  [/\|\|([\s\S]+?)\|\|/y, () => "(a spoiler)"],
];

const visible = (text: string) => text.replace(/[\u200b\u2061-\u2064]/g, "");

function render(source: string, shown: Shown) {
  let text = "";
  for (let at = 0; at < source.length; ) {
    const rules = at === 0 || source[at - 1] === "\n" ? [...AT_LINE_START, ...ANYWHERE] : ANYWHERE;
    let step = { length: 1, text: source[at] };
    for (const [pattern, show] of rules) {
      pattern.lastIndex = at;
      const match = pattern.exec(source);
      if (!match) continue;
      step = { length: match[0].length, text: show(match, shown) };
      break;
    }
    text += step.text;
    at += step.length;
  }
  return text;
}

export function shownAs(content: string): Shown {
  const shown: Shown = { text: "", code: [], links: [] };
  return Object.assign(shown, { text: visible(render(content, shown)) });
}
