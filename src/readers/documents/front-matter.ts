export interface FrontMatter {
  title?: string;
  /** ISO 8601. */
  modified?: string;
  /** The lines that tell a reader something, as they are written. */
  text: string;
  /** The document after it. */
  rest: string;
}

const FENCED = /^(?:---[ \t]*\n((?:.*\n){0,500}?)(?:---|\.\.\.)|\+\+\+[ \t]*\n((?:.*\n){0,500}?)\+\+\+)[ \t]*(?:\n|$)/;
const FIELD = /^([\w-][\w -]{0,60}?) ?[:=](?: +|$)(.*)/;
const MODIFIED = /^(?:last[-_ ]?)?(?:modified|updated?|mod)(?:[-_ ]?(?:at|on|date))?$/;
// Settings of Jekyll, Hugo, Docusaurus and MkDocs, which say how to show a page and nothing about its subject.
const LAYOUT =
  /^(?:title|layout|template|permalink|slug|id|weight|draft|toc|image|aliases|hide|(?:sidebar|nav|redirect|hide)_\w+)$/;

/** Reads YAML or TOML front matter line by line, so that a slip in it (an unquoted colon) loses nothing. */
export function splitFrontMatter(markdown: string): FrontMatter {
  const [whole = "", yaml, toml] = FENCED.exec(markdown) ?? [];
  const lines = (yaml ?? toml ?? "").split("\n").filter((line) => line.trim() && !line.startsWith("#"));
  // A document may also open with a horizontal rule.
  if (whole && lines[0] && !FIELD.test(lines[0])) return { text: "", rest: markdown };
  const fields: { key: string; value: string }[] = [];
  for (const line of lines) {
    const [, key, value = ""] = FIELD.exec(line) ?? [];
    const last = fields.at(-1);
    if (key) fields.push({ key, value: value.replace(/^[>|][+-]?$/, "") });
    else if (last) last.value += ` ${line.trim()}`;
  }
  const find = (name: RegExp): string | undefined => {
    const field = fields.find(({ key }) => name.test(key.toLowerCase()));
    return field && unquoted(field.value);
  };
  return {
    title: find(/^title$/),
    modified: isoDate(find(MODIFIED) ?? find(/^date$/)),
    text: fields
      .filter(({ key, value }) => value && !LAYOUT.test(key.toLowerCase()))
      .map(({ key, value }) => `${key}: ${unquoted(value)}`)
      .join("\n"),
    rest: markdown.slice(whole.length),
  };
}

function unquoted(value: string): string {
  return value.trim().replace(/^(["'])(.*)\1$/, "$2");
}

export function isoDate(text: string | undefined): string | undefined {
  const time = text && /^[12]\d{3}-\d\d-\d\d/.test(text) ? Date.parse(text) : Number.NaN;
  return Number.isNaN(time) ? undefined : new Date(time).toISOString();
}
