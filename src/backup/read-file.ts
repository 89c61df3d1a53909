import { createReadStream } from "node:fs";
import { pipeline, type Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGunzip } from "node:zlib";
import { KbError, messageOf } from "../errors.ts";
import { unreadable } from "../ingest/local-files.ts";
import { knowsMigrations } from "../store/migrate.ts";
import { type Entry, entrySchema, FORMAT_VERSION, type Header, headerSchema } from "./format.ts";

const GZIP_MAGIC = "1f8b";
const NEWLINE = 0x0a;
const LONGEST_HEADER_BYTES = 2 ** 20;
// Half of the longest string that Node can hold. Entries are written at a few megabytes.
const LONGEST_ENTRY_BYTES = 2 ** 28;

/** Gives nothing if the file is something else than a backup. */
export async function findHeader(path: string): Promise<Header | undefined> {
  const bytes = await open(path);
  try {
    for await (const line of lines(bytes, LONGEST_HEADER_BYTES)) return headerSchema.parse(JSON.parse(line));
  } catch {
    // Whatever can't be unpacked or parsed as far as its first line is no backup.
  }
  return undefined;
}

/** Refuses a file that this release can't restore. */
export async function readHeader(path: string): Promise<Header> {
  const header = await findHeader(path);
  if (!header) throw new KbError("unsupported", `${path} is not a backup. Give a file that kb backup wrote.`);
  if (header.version > FORMAT_VERSION || !(await knowsMigrations(header.migrations))) {
    throw new KbError("unsupported", `${path} was written by a newer release (${header.release}). Upgrade Footnote.`);
  }
  return header;
}

/** Throws, at the latest after the last entry, if the file is not whole. */
export async function* readEntries(path: string): AsyncGenerator<Entry> {
  const all = lines(await open(path), LONGEST_ENTRY_BYTES);
  let entries = 0;
  let declared: number | undefined;
  try {
    await all.next();
    for await (const line of all) {
      const entry = entrySchema.safeParse(JSON.parse(line)).data;
      if (!entry) throw new Error(`entry ${entries + 1} can't be read`);
      if (entry.kind === "end") {
        declared = entry.entries;
      } else {
        entries++;
        yield entry;
      }
    }
  } catch (error) {
    throw damaged(path, error instanceof SyntaxError ? `entry ${entries + 1} can't be read` : messageOf(error));
  }
  if (declared !== entries) throw damaged(path, "a part is missing");
}

export function damaged(path: string, how: string): KbError {
  return new KbError("corrupt", `${path} is damaged (${how}), so nothing was restored. Use another copy.`);
}

/** Some browsers unpack what they download, so a backup may come either way. */
async function open(path: string): Promise<Readable> {
  const start = await buffer(createReadStream(path, { end: 1 })).catch((error) => {
    throw unreadable(path, error);
  });
  const file = createReadStream(path);
  // An error of either stream reaches the reader through the last one.
  return start.toString("hex") === GZIP_MAGIC ? pipeline(file, createGunzip(), () => {}) : file;
}

// node:readline has no limit, and also ends a line at U+2028, which JSON leaves as it is.
async function* lines(bytes: AsyncIterable<Buffer>, longest: number): AsyncGenerator<string> {
  const pieces: Buffer[] = [];
  let length = 0;
  function* take(): Generator<string> {
    const line = Buffer.concat(pieces.splice(0)).toString().trim();
    length = 0;
    if (line) yield line;
  }
  for await (let chunk of bytes) {
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE)) {
      pieces.push(chunk.subarray(0, end));
      chunk = chunk.subarray(end + 1);
      yield* take();
    }
    pieces.push(chunk);
    length += chunk.length;
    if (length > longest) throw new Error("a line has no end");
  }
  yield* take();
}
