/** Stable names for what went wrong. Scripts match on these, so a code is never renamed. */
export type ErrorCode =
  | "config"
  | "usage"
  | "not-found"
  | "unauthenticated"
  | "forbidden"
  | "wrong-method"
  | "rate-limited"
  | "busy"
  | "timeout"
  | "database"
  | "sql"
  | "model"
  | "fetch"
  | "unreadable"
  | "duplicate"
  | "password"
  | "no-text"
  | "no-table"
  | "unsupported"
  | "corrupt"
  | "too-large"
  | "disk-full"
  | "internal";

/** A failure that a person can act on: its message names the cause and the way out. */
export class KbError extends Error {
  override readonly name: string = "KbError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export interface Failure {
  code: ErrorCode;
  message: string;
}

export function messageOf(error: unknown): string {
  // A connection that fails on both IPv4 and IPv6 is an AggregateError with no message of its own.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** The `code` that Node and Postgres put on their errors, such as `ENOENT` or `23505`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

export const DISK_FULL = "The disk is full. Make room on it, and try again.";

// Node's codes for no room, no quota and a limit on a file's size, and Postgres's own.
const NO_ROOM = ["ENOSPC", "EDQUOT", "EFBIG", "53100"];

export function toFailure(error: unknown): Failure {
  if (NO_ROOM.includes(codeOf(error) ?? "")) return { code: "disk-full", message: DISK_FULL };
  return { code: error instanceof KbError ? error.code : "internal", message: messageOf(error) };
}
