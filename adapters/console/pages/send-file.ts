import { Readable } from "node:stream";
import { asDownload } from "../download.ts";
import type { ConsoleContext } from "../page.ts";

type Content = string | Uint8Array<ArrayBuffer> | AsyncIterable<string>;

/** A file of the console's own making, to be saved. */
export function sendFile(c: ConsoleContext, name: string, type: string, content: Content): Response {
  const headers = { ...asDownload(name), "content-type": type };
  if (typeof content === "string" || content instanceof Uint8Array) return c.body(content, 200, headers);
  return c.body(Readable.toWeb(Readable.from(content, { objectMode: false })) as ReadableStream, 200, headers);
}
