import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { openWhileUsed } from "../../src/runtime/open-while-used.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

it("opens once for uses that overlap, closes only when all have been over for a while, and opens again", async () => {
  const events: string[] = [];
  const held = openWhileUsed(async () => {
    events.push("open");
    return { close: async () => void events.push("close") };
  }, 100);
  const useFor = (ms: number) => held.use(() => new Promise((resolve) => setTimeout(resolve, ms)));

  const uses = [useFor(10), useFor(500)];
  await vi.advanceTimersByTimeAsync(590);
  await Promise.all(uses);
  expect(events).toEqual(["open"]);
  await vi.advanceTimersByTimeAsync(20);
  expect(events).toEqual(["open", "close"]);
  await held.use(async () => {});
  await held.close();
  expect(events).toEqual(["open", "close", "open", "close"]);
});
