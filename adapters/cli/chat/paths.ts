import { existsSync } from "node:fs";
import { homedir } from "node:os";

const WORD = /(?:"[^"]*"|'[^']*'|\\ |\S)+/g;
const QUOTING = /"([^"]*)"|'([^']*)'|\\(.)/g;

const fromHome = (path: string): string => path.replace(/^~(?=$|[/\\])/, homedir);

/** The paths in a line with no shell behind it: typed bare, or quoted and escaped as a dragged file arrives. */
export function typedPaths(line: string): string[] {
  if (existsSync(fromHome(line))) return [fromHome(line)];
  const unquote = (match: string, double?: string, single?: string, escaped?: string): string =>
    double ?? single ?? (process.platform === "win32" ? match : (escaped ?? ""));
  return (line.match(WORD) ?? []).map((word) => fromHome(word.replace(QUOTING, unquote)));
}
