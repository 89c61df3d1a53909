import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.url);
const root = dirname(require.resolve("footnote-kb/package.json"));

export const version: string = require("footnote-kb/package.json").version;

/** A file that ships with the package, wherever that is installed. */
export function packagePath(...segments: string[]): string {
  return join(root, ...segments);
}

/** The built form of a module that runs as a thread or process of its own, and so can't be TypeScript. */
export function entryPoint(source: `src/${string}.ts`): string {
  return packagePath("dist", source.replace(/\.ts$/, ".js"));
}
