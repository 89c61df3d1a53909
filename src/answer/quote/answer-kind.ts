const FIGURE = new RegExp(
  // Not the digits of a name such as "S3" or "7digital".
  String.raw`(?<![\p{L}\d])\d+(?!\d|\p{L}{4})|\b(?:two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w{3,5}teen|` +
    String.raw`twenty|thirty|[fs]\w{2,4}ty|hundreds?|thousands?|[mb]illions?|once|twice|half|few|unlimited)\b`,
  "iu",
);
const TIME = new RegExp(
  String.raw`\d\d|\d[ap]m|\b(?:January|February|March|April|May|June|July|August|September|October|November|December|` +
    String.raw`\w*days?|weeks?|months?|years?|after|before|when|until|during|once|as soon as|immediately)\b`,
);

const KINDS: [asks: RegExp, gives: RegExp][] = [
  [
    /\bhow (?:much|many|long|often|old|far|big)\b|\b(?:amount|budget|cap|limit|minimum|maximum|price|cost|percent\w*)\b/i,
    FIGURE,
  ],
  [
    /\bwhen (?:do|does|did|is|are|was|were|will|can|must)\b|\b(?:what|which) (?:year|month|day|date|time|century)\b/i,
    TIME,
  ],
  [
    /\b(?:wie viele?|wann|combien|quand)\b|cu[áa]nt[oa]s?|cuándo|qué año|welchem jahr|сколько|когда|каком году|多少|哪一?年|何时|什么时候/iu,
    /\p{N}/u,
  ],
];

/** Whether the question asks for a figure or a time, and `text` has none. */
export function lacksWhatIsAsked(question: string, text: string): boolean {
  const kind = KINDS.find(([asks]) => asks.test(question));
  return kind !== undefined && !kind[1].test(text);
}
