import { basename } from "node:path/posix";
import { Readable } from "node:stream";
import { type DocumentEntry, originalOf } from "../../src/ingest/browse.ts";
import type { ConsoleContext } from "./page.ts";

type Content = string | Uint8Array<ArrayBuffer> | AsyncIterable<string>;

/** Headers that have a browser save a file and never show it, since an uploaded page could carry script. */
export function asDownload(name: string, bytes?: number): Record<string, string> {
  const plain = name.replace(/[^\w. -]/g, "_");
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return {
    "content-type": "application/octet-stream",
    ...(bytes !== undefined && { "content-length": String(bytes) }),
    "content-disposition": `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`,
  };
}

export async function sendOriginal(c: ConsoleContext, document: DocumentEntry): Promise<Response> {
  const bytes = await originalOf(c.var.app.originals, document);
  return c.body(bytes as Uint8Array<ArrayBuffer>, 200, asDownload(basename(document.name), bytes.length));
}

/** A file of the console's own making, to be saved. */
export function sendFile(c: ConsoleContext, name: string, type: string, content: Content): Response {
  const headers = { ...asDownload(name), "content-type": type };
  if (typeof content === "string" || content instanceof Uint8Array) return c.body(content, 200, headers);
  return c.body(Readable.toWeb(Readable.from(content, { objectMode: false })) as ReadableStream, 200, headers);
}
