import { parse } from "dotenv";
import { KbError } from "../../../src/errors.ts";

// A whole entry as dotenv reads it, so that a line inside another variable's quoted value is never taken for one.
const ENTRY =
  /^([ \t]*(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=|: ))[ \t]*('[^']*'|"(?:\\.|[^"\\])*"|`[^`]*`|[^#\n]*)(.*)$/gm;

/** The text of a `.env` file with one variable set, and every other line and comment as it was. */
export function withVariable(text: string, name: string, value: string): string {
  const written = quoted(name, value);
  let found = false;
  const changed = text.replace(ENTRY, (entry, start: string, key: string, _old: string, comment: string) => {
    if (key !== name) return entry;
    found = true;
    return `${start}${written} ${comment.trim()}`.trimEnd();
  });
  if (found) return changed;
  return `${text}${text === "" || text.endsWith("\n") ? "" : "\n"}${name}=${written}\n`;
}

function quoted(name: string, value: string): string {
  if (/^[\w@%+=:,./-]*$/.test(value)) return value;
  const quote = ["'", '"', "`"].find((mark) => !value.includes(mark) && parse(`A=${mark}${value}${mark}`).A === value);
  if (!quote) throw new KbError("usage", `${name} has quotes that .env can't hold. Set it in the environment.`);
  return `${quote}${value}${quote}`;
}
