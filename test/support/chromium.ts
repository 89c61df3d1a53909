import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const USUAL_PLACES = [
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "/snap/bin/chromium",
];

/** `CHROMIUM_PATH` if that is set, else the first on `PATH` or in a usual place. */
export function findChromium({ CHROMIUM_PATH, PATH = "" } = process.env): string | undefined {
  const onPath = PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return (CHROMIUM_PATH ? [CHROMIUM_PATH] : [...onPath, ...USUAL_PLACES]).find((path) => existsSync(path));
}

export const NO_CHROMIUM = "No Chromium was found. Install it, or set CHROMIUM_PATH.";

/** Where a browser is required the tests are not skipped, and so they fail without one. */
export const skipsBrowser = (env = process.env): boolean => !findChromium(env) && !env.CI && !env.TEST_REQUIRE_BROWSER;
