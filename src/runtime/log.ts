import { destination, type LevelWithSilent, type Logger, pino } from "pino";

export type { Logger };

/** Logs go to standard error, and name things by id: never a secret, a question or a document's text. */
export function createLogger(level: LevelWithSilent): Logger {
  return pino({ level, base: undefined }, destination({ fd: 2, sync: true }));
}
