import { expect, it } from "vitest";
import { skipsBrowser } from "./chromium.ts";

it("skips the browser tests only where there is no Chromium and none is required", () => {
  const missing = { CHROMIUM_PATH: "/no/such/chromium" };
  expect(skipsBrowser(missing)).toBe(true);
  const others = [
    { ...missing, CI: "true" },
    { ...missing, TEST_REQUIRE_BROWSER: "1" },
    { CHROMIUM_PATH: process.execPath },
  ];
  expect(others.map((env) => skipsBrowser(env))).toEqual([false, false, false]);
});
