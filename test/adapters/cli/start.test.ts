import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { EXAMPLE_QUESTIONS } from "../../../adapters/cli/start.ts";
import { folderWith, freshDataDir } from "../../support/folders.ts";
import { kb, startKb } from "../../support/kb.ts";

test("with no token and no terminal it serves the examples, apart from real data, and they answer its questions", async () => {
  const dataDir = folderWith();
  const examples = join(dataDir, "examples");
  renameSync(freshDataDir(), examples);
  // A socket in an empty folder: opening the real database would fail.
  const DATABASE_URL = `postgresql://kb@localhost/real?host=${folderWith()}`;
  const { child, output, exited } = startKb(["start"], { env: { KB_DATA_DIR: dataDir, DATABASE_URL, PORT: "0" } });
  onTestFinished(() => void child.kill("SIGKILL"));
  child.stdin.end();
  await expect.poll(() => (child.exitCode === null ? output.stdout : output.stderr)).toContain("Serving at");
  expect((await fetch(`${/http:\S+\d/.exec(output.stdout)?.[0]}/readyz`)).status).toBe(200);
  expect(readdirSync(dataDir)).toEqual(["examples"]);

  const input = EXAMPLE_QUESTIONS.join("\n");
  const { lines } = await kb(["chat", "--json"], { env: { KB_DATA_DIR: examples }, input });
  const answers = (text: RegExp, citation: object) => ({ text: expect.stringMatching(text), citations: [citation] });
  expect(lines).toMatchObject([
    answers(/27 days/, { document: "handbook.md" }),
    answers(/€140 per night/, { document: "travel-policy.pdf", page: 2 }),
    answers(/extension 4400/, { document: "security-guide.docx" }),
    answers(/South.*154,120/, { document: "orders.xlsx", sql: expect.any(String) }),
  ]);

  child.kill("SIGTERM");
  expect(await exited).toBe(0);
});
