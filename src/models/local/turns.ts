import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { Mutex } from "async-mutex";
import type { Priority } from "../embedders/embedder.ts";

// Between its calls to the models, a question needs the cores for the database.
const LEFT_TO_A_QUESTION_MS = 100;
// Background work goes on, if slowly, however many questions come.
const LONGEST_YIELD_MS = 1_000;
const POLL_MS = 20;

const processor = new Mutex();
const background = new Mutex();
let questionRanAt = Number.NEGATIVE_INFINITY;

/** Runs one piece of work at a time in this process, a question's first. */
export function inTurn<Result>(priority: Priority, run: () => Promise<Result>): Promise<Result> {
  const afterNewMessages = (): Promise<Result> => nextTurn().then(run);
  if (priority === "question") {
    return processor.runExclusive(afterNewMessages, 1).finally(() => {
      questionRanAt = performance.now();
    });
  }
  return background.runExclusive(async () => {
    const latest = performance.now() + LONGEST_YIELD_MS;
    while (performance.now() < Math.min(latest, questionRanAt + LEFT_TO_A_QUESTION_MS)) await sleep(POLL_MS);
    return processor.runExclusive(afterNewMessages, 0);
  });
}
