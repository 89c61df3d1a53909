import { readdir, readFile, realpath, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { codeOf, KbError, messageOf } from "../errors.ts";
import type { IncomingFile } from "./ingest.ts";

export interface LocalFile extends IncomingFile {
  path: string;
  /** Whether it was found in a folder, and not asked for by name. */
  inFolder: boolean;
}

// Hidden files, Office's lock files, and what archivers and package managers leave behind.
const IGNORED = /^(\.|~\$|node_modules$|__MACOSX$|Thumbs\.db$)/;

/** The files at `path`, named by their path below it. One that can't be reached is listed, and fails to load. */
export function localFiles(path: string): Promise<LocalFile[]> {
  return walk(path, "", new Set());
}

async function walk(path: string, below: string, ancestors: Set<string>): Promise<LocalFile[]> {
  const file = { path, name: below || basename(path), inFolder: below !== "" };
  try {
    const stats = await stat(path);
    if (stats.isFile()) {
      const load = (): Promise<Buffer> => readFile(path).catch((error) => Promise.reject(unreadable(path, error)));
      return [{ ...file, size: stats.size, modified: stats.mtime, load }];
    }
    if (!stats.isDirectory()) throw new Error("it is neither a file nor a folder");
    // A link may lead back to a folder above it.
    const real = await realpath(path);
    if (ancestors.has(real)) return [];
    const names = (await readdir(path)).filter((name) => !IGNORED.test(name)).sort();
    const inside = new Set([...ancestors, real]);
    const found = await Promise.all(
      names.map((name) => walk(join(path, name), below ? `${below}/${name}` : name, inside)),
    );
    return found.flat();
  } catch (error) {
    return [{ ...file, load: () => Promise.reject(unreadable(path, error)) }];
  }
}

export function unreadable(path: string, error: unknown): KbError {
  if (codeOf(error) === "ENOENT") return new KbError("not-found", `There is no file or folder at ${path}.`);
  return new KbError("unreadable", `${path} can't be opened: ${messageOf(error)}.`);
}
