const ITEM = /^(\s*)(?:[-*+•▪✗✘❌]|\(?(?:\d{1,3}|[a-z])[.)])\s+/u;
const LONGEST_HEADING = 200;
const RULES_OUT = new RegExp(
  [
    String.raw`(?:\bnot|n['’]t|\bnever) (?:be )?(?:ok|okay|allowed?|permit(?:ted)?|acceptable|cover(?:ed)?|eligible|reimburs\w+)\b`,
    String.raw`\b(?:prohibit|forbid|disallow)\w*|\b(?:banned|unacceptable|ineligible|excluded|exclusions|off.limits|don['’]?ts)\b`,
    String.raw`\b(?:(?:may|must|should|shall|can|will|do) ?not|(?:must|should|ca|wo|do)n['’]t|never|not to|avoid|refrain from)` +
      String.raw`(?: (?!forget|miss|worry|work|know)\w+)?(?: (?:any of )?(?:the following|these|this)(?: \w+)?)?\W*$`,
    String.raw`(?<!\p{L})(?:verboten|nicht erlaubt|prohibid[oa]s?|no permitid[oa]s?|interdite?s?|запрещ\p{L}+|нельзя)(?!\p{L})|禁止`,
  ].join("|"),
  "iu",
);
/** What follows is a mixture, the exceptions, or what to do in some case. */
const NOT_ALL_OF_IT =
  /\b(?:do['’]?s|do|ok|okay|allowed|permitted|acceptable|covered|eligible|can|may|is)\W+(?:and|or|vs|versus)\b|[&/]|\b(?:except\w*|unless|instead|if|when|why|how)\b/i;
const PERMITS =
  /\b(?:can|may|could|should|must|ok|okay|fine|allow(?:ed|s)?|permit(?:ted|s)?|acceptable|free to|welcome to|encouraged|covered|eligible|reimbursed|darfs?t?|dürfen|erlaubt|puedes?|permitido|autorisé)\b|можно|разреш|可以/i;

export interface Line {
  text: string;
  /** For an item of a list of what is not allowed or not covered, the heading or lead-in that says so. */
  ruledOutBy: string | undefined;
}

export function permits(text: string): boolean {
  return PERMITS.test(text);
}

/** The lines of a text that stands under the heading path `title`. */
export function linesOf(text: string, title = ""): Line[] {
  let heading = rulingOut(title);
  let lead = heading;
  let parent: { indent: number; ruledOutBy: string | undefined } | undefined;
  return text.split("\n").map((line) => {
    const indent = ITEM.exec(line)?.[1]?.length;
    const leadsIn = /[:：][*_\s]{0,4}$/.test(line);
    if (indent !== undefined) {
      if (parent && indent <= parent.indent) parent = undefined;
      const ruledOutBy = parent ? parent.ruledOutBy : lead;
      if (leadsIn && !parent) parent = { indent, ruledOutBy: below(line, lead) };
      return { text: line, ruledOutBy };
    }
    // A blank or indented line doesn't end a list.
    if (/^\S/.test(line)) {
      if (!leadsIn && isHeading(line)) heading = rulingOut(line);
      [lead, parent] = [leadsIn ? below(line, heading) : heading, undefined];
    }
    return { text: line, ruledOutBy: undefined };
  });
}

function isHeading(line: string): boolean {
  return line.startsWith("#") || (line.length <= LONGEST_HEADING && !/^\p{Ll}|[.!…。,;|][\s*_)"”]{0,3}$/u.test(line));
}

/** What rules out the items below a lead-in: its own words, or those above it unless it makes an exception to them. */
function below(leadIn: string, above: string | undefined): string | undefined {
  return rulingOut(leadIn) ?? (permits(leadIn) || NOT_ALL_OF_IT.test(leadIn) ? undefined : above);
}

function rulingOut(line: string): string | undefined {
  const parts = line.slice(-LONGEST_HEADING).split(/ > |[.,;!] /);
  const last = (parts.at(-1) ?? "").replace(/^[-#*_\s]+|[:：*_\s]+$/g, "");
  return RULES_OUT.test(last) && !NOT_ALL_OF_IT.test(last) ? last : undefined;
}
