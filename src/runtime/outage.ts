import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, KbError } from "../errors.ts";

const NO_CONNECTION = /^(ECONN|ETIMEDOUT|EPIPE|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN|UND_ERR_)/;
const RETRY_EVERY_MS = 250;

/** Whether a server is away or in trouble, which passes, and is no fault of what was asked of it. */
export function isOutage(error: unknown): boolean {
  if (error instanceof KbError) return error.code === "database";
  if (!(error instanceof Error)) return false;
  const { status, statusCode, original } = error as Error & Record<string, unknown>;
  return (
    NO_CONNECTION.test(codeOf(error) ?? "") ||
    ["TimeoutError", "AbortError"].includes(error.name) ||
    Number(status ?? statusCode) >= 500 ||
    isOutage(error.cause ?? original)
  );
}

/** Does something that is safe to repeat, and waits out an outage for up to `ms`. */
export async function despiteOutage<Result>(ms: number, work: () => Promise<Result>): Promise<Result> {
  const deadline = Date.now() + ms;
  for (;;) {
    try {
      return await work();
    } catch (error) {
      if (!isOutage(error) || Date.now() > deadline) throw error;
      await sleep(RETRY_EVERY_MS);
    }
  }
}
