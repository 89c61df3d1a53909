import { randomBytes } from "node:crypto";
import { NO_CHROMIUM, skipsBrowser } from "./chromium.ts";
import { dropDatabases } from "./servers.ts";
import { makeTemplates } from "./template.ts";

export default async function setup() {
  await makeTemplates();
  const databases = `footnote_test_${randomBytes(4).toString("hex")}`;
  process.env.KB_TEST_DATABASES = databases;
  return async () => {
    await dropDatabases(databases);
    if (skipsBrowser()) console.warn(`The browser tests were skipped. ${NO_CHROMIUM}`);
  };
}
