import { KbError, messageOf } from "../errors.ts";

const FRAMES = 8;
const CAUSES = 3;
// An identifier, such as `23505`, `ECONNREFUSED` or `not_in_channel`.
const NAME = /^[\w.-]{1,64}$/;

const nameIn = (value: unknown): unknown =>
  typeof value === "number" || (typeof value === "string" && NAME.test(value)) ? value : undefined;

/** An error's kind and where it arose. Postgres, providers and chat libraries quote their input in the rest. */
export function describeError(error: unknown, withMessage: boolean, causes = CAUSES): object | undefined {
  const message = withMessage ? messageOf(error) : undefined;
  if (!(error instanceof Error)) return withMessage ? { message } : undefined;
  const { code, status, statusCode, fault, constraint, routine, data, original } = error as Error &
    Record<string, unknown> & { data?: { error?: unknown } };
  const cause = error.cause ?? original ?? (error instanceof AggregateError ? error.errors[0] : undefined);
  return {
    type: error.constructor.name,
    code: nameIn(code),
    status: nameIn(status ?? statusCode),
    reason: nameIn(data?.error ?? fault ?? constraint ?? routine),
    // These two are worded by the product from its settings alone.
    message: error instanceof KbError && (code === "config" || code === "model") ? error.message : message,
    at: framesOf(error),
    cause: cause && causes > 0 ? describeError(cause, withMessage, causes - 1) : undefined,
  };
}

/** A stack begins with the message, whose own lines may look like frames. */
function framesOf({ stack = "", message }: Error): string[] {
  const start = stack.indexOf(message);
  if (start < 0) return [];
  return [...stack.slice(start + message.length).matchAll(/^ +at (?!.*node:).*?([\w.-]+\/[\w.-]+:\d+):\d+\)?$/gm)]
    .slice(0, FRAMES)
    .map(([, place = ""]) => place);
}
