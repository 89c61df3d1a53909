import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { type ErrorCode, type Failure, toFailure } from "../../src/errors.ts";
import type { HttpEnv } from "./guard.ts";

const STATUSES: Partial<Record<ErrorCode, ContentfulStatusCode>> = {
  usage: 400,
  sql: 400,
  unauthenticated: 401,
  forbidden: 403,
  "not-found": 404,
  "wrong-method": 405,
  duplicate: 409,
  busy: 409,
  "too-large": 413,
  unsupported: 415,
  unreadable: 422,
  password: 422,
  "no-text": 422,
  "no-table": 422,
  corrupt: 422,
  "rate-limited": 429,
  model: 502,
  fetch: 502,
  database: 503,
  timeout: 504,
  "disk-full": 507,
};

/** What a caller is told. A fault of ours may quote SQL or a path, so its message goes to the log alone. */
export function failureOf(error: unknown): Failure {
  const failure = toFailure(error);
  if (failure.code !== "internal") return failure;
  if (error instanceof HTTPException && error.status === 400) return { code: "usage", message: error.message };
  return { code: "internal", message: "Something went wrong on our side. Try again, or ask an admin to read the log." };
}

export function statusOf(error: unknown): ContentfulStatusCode {
  return STATUSES[failureOf(error).code] ?? 500;
}

export function errorJson(error: unknown, c: Context<HttpEnv>): Response {
  return c.json({ error: failureOf(error) }, statusOf(error));
}
