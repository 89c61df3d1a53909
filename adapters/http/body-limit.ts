// Hono's own limit copies the request in a way that fails on the light one that its Node server makes.
import type { Context } from "hono";
import { KbError } from "../../src/errors.ts";

const MEGABYTE = 2 ** 20;

/** Refuses a declared length unread. A body of undeclared length is read here, and only as far as the limit. */
export async function limitBody(c: Context, megabytes: number, spareBytes = 0): Promise<void> {
  function admit(bytes: number): void {
    if (bytes <= megabytes * MEGABYTE + spareBytes) return;
    throw new KbError("too-large", `That is over the limit of ${megabytes} MB. Send it in smaller parts.`);
  }
  const { url, method, headers } = c.req.raw;
  if (headers.has("content-length")) return admit(Number(headers.get("content-length")));
  if (!c.req.raw.body) return;

  const chunks: Uint8Array[] = [];
  let size = 0;
  // Cancelling would close the connection before the refusal is sent.
  for await (const chunk of c.req.raw.body.values({ preventCancel: true })) {
    size += chunk.length;
    admit(size);
    chunks.push(chunk);
  }
  c.req.raw = new Request(url, { method, headers, signal: c.req.raw.signal, body: Buffer.concat(chunks) });
}
