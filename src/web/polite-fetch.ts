import { Semaphore } from "async-mutex";

const TIMEOUT_MS = 5_000;
const MOST_BYTES = 2 ** 20;
/** Wikimedia's limit. */
const MOST_AT_ONCE = 3;
const FIRST_PAUSE_MS = 2_000;
const LONGEST_PAUSE_MS = 600_000;

interface Endpoint {
  turns: Semaphore;
  /** How many times in a row it has asked for a pause. */
  refusals: number;
  pausedUntil: number;
}

// The limits are on the whole process, whichever question is asking.
const endpoints = new Map<string, Endpoint>();

/** Gets JSON within a time and size limit. A service that asks for a pause is left alone, and not waited for. */
export async function fetchJson(url: URL, headers: Record<string, string>): Promise<unknown> {
  const key = url.origin + url.pathname;
  const endpoint = endpoints.get(key) ?? { turns: new Semaphore(MOST_AT_ONCE), refusals: 0, pausedUntil: 0 };
  endpoints.set(key, endpoint);
  const signal = AbortSignal.timeout(TIMEOUT_MS);

  return endpoint.turns.runExclusive(async () => {
    if (Date.now() < endpoint.pausedUntil) throw new Error("it has asked for a pause");
    // A redirect would carry the key to another host.
    const response = await fetch(url, { headers, signal, redirect: "error" });
    if (response.status === 429 || response.status === 503) pause(endpoint, response.headers.get("retry-after") ?? "");
    if (!response.ok) {
      await response.body?.cancel();
      throw new Error(`HTTP ${response.status}`);
    }
    endpoint.refusals = 0;
    return JSON.parse(await textOf(response));
  });
}

function pause(endpoint: Endpoint, retryAfter: string): void {
  const asked = Number(retryAfter) * 1000 || Date.parse(retryAfter) - Date.now() || 0;
  const backOff = Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** endpoint.refusals++);
  endpoint.pausedUntil = Date.now() + Math.max(asked, backOff);
}

async function textOf({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of body ?? []) {
    bytes += chunk.length;
    if (bytes > MOST_BYTES) throw new Error("its reply is too large");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}
