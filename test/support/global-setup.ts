import { randomBytes } from "node:crypto";
import { dropDatabases } from "./servers.ts";
import { makeTemplate } from "./template.ts";

export default async function setup() {
  await makeTemplate();
  const databases = `footnote_test_${randomBytes(4).toString("hex")}`;
  process.env.KB_TEST_DATABASES = databases;
  return () => dropDatabases(databases);
}
