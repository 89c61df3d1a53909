import type { ErrorCode, Failure } from "../errors.ts";

// Any other failure's message may hold a path, an address or a table's name, which is not for a chat.
const FIT_FOR_CHAT: ErrorCode[] = [
  "usage",
  "not-found",
  "forbidden",
  "busy",
  "fetch",
  "duplicate",
  "password",
  "no-text",
  "no-table",
  "unsupported",
  "corrupt",
  "too-large",
];

/** Whether the failure comes from what was asked, so that trying again would change nothing. */
export function isExplainable({ code }: Failure): boolean {
  return FIT_FOR_CHAT.includes(code);
}

export function explain(failure: Failure): string {
  if (failure.code === "disk-full") return "My disk is full. Ask whoever runs me to make room, and try again.";
  return isExplainable(failure) ? failure.message : "Something went wrong on my side. Please try again in a moment.";
}
