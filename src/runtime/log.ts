import { AsyncLocalStorage } from "node:async_hooks";
import { type DestinationStream, destination, type LevelWithSilent, type Logger, pino } from "pino";
import { describeError } from "./log-errors.ts";

export type { Logger };

export interface LogOptions {
  /** Never printed, at any level and wherever they stand. */
  secrets?: string[];
  to?: DestinationStream;
}

// Blanking a shorter one, such as a local server's key "none", would garble lines and hide nothing.
const SHORTEST_SECRET = 8;

const currentId = new AsyncLocalStorage<string>();

/** Every line that is logged on behalf of `work` carries this `id`. */
export function withLogId<Result>(id: string, work: () => Result): Result {
  return currentId.run(id, work);
}

/**
 * Logs go to standard error, and name things by id: never a secret, a question or a document's text.
 * Pass an error as `err`. Its message may quote any of those, so it is printed at the level `debug` only.
 */
export function createLogger(level: LevelWithSilent, { secrets = [], to }: LogOptions = {}): Logger {
  const hidden = secrets
    .filter(({ length }) => length >= SHORTEST_SECRET)
    .map((secret) => JSON.stringify(secret).slice(1, -1));
  const describe = (error: unknown): unknown => describeError(error, level === "debug");
  return pino(
    {
      level,
      base: undefined,
      mixin: () => ({ id: currentId.getStore() }),
      serializers: { err: describe, error: describe },
      hooks: { streamWrite: (line) => hidden.reduce((text, secret) => text.replaceAll(secret, "[secret]"), line) },
    },
    // A log that can't be written, as on a full disk, must not end the work that it tells of.
    to ?? destination({ fd: 2, sync: true, maxLength: 2 ** 20 }).on("error", () => {}),
  );
}
