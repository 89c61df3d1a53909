import { expect, it } from "vitest";
import { parseConfig } from "../../src/config/load.ts";
import { secretValues } from "../../src/config/secrets.ts";
import { createLogger, withLogId } from "../../src/runtime/log.ts";

function logging(level: "info" | "debug", secrets: string[] = []) {
  const lines: string[] = [];
  return { lines, log: createLogger(level, { secrets, to: { write: (line) => void lines.push(line) } }) };
}

const quoting = () =>
  Object.assign(new Error("bad row: MARKER\n    at MARKER/MARKER.js:1:1", { cause: new TypeError("MARKER") }), {
    code: "23514",
    detail: "MARKER",
    requestBody: { json: "MARKER" },
    data: { error: "not a MARKER name" },
  });

it("keeps an error's kind and place, and none of its words", () => {
  const { log, lines } = logging("info");
  log.error({ err: quoting() }, "failed");
  log.error({ error: "MARKER" }, "failed");
  expect(lines.join()).not.toContain("MARKER");
  expect(JSON.parse(lines[0] as string).err).toMatchObject({
    code: "23514",
    at: expect.arrayContaining([expect.stringContaining("runtime/log.test.ts:")]),
    cause: { type: "TypeError" },
  });
});

it("gives its words at the level debug, but never a secret", () => {
  const env = { OPENAI_API_KEY: 'sk-"quoted"-key', DATABASE_URL: "postgresql://kb:pass%40word-1@localhost/kb" };
  const { log, lines } = logging("debug", secretValues(parseConfig({}, env, "/")));
  log.error({ err: new Error(`${env.OPENAI_API_KEY} ${env.DATABASE_URL} pass@word-1`) }, "failed");
  expect(JSON.parse(lines[0] as string).err.message).toBe("[secret] postgresql://kb:[secret]@localhost/kb [secret]");
});

it("counts the password in the judge's address as a secret", () => {
  const config = parseConfig({ quality: { judgeBaseUrl: "https://kb:judge-password@judge.test/v1" } }, {}, "/");
  expect(secretValues(config)).toContain("judge-password");
});

it("keeps apart the ids of work that overlaps", async () => {
  const { log, lines } = logging("info");
  const work = (id: string, ms: number) =>
    withLogId(id, () => new Promise((resolve) => setTimeout(resolve, ms)).then(() => log.info(id)));
  await Promise.all([work("slow", 10), work("quick", 1)]);
  log.info("none");
  expect(lines.map((line) => JSON.parse(line)).map(({ id = "none", msg }) => id === msg)).toEqual([true, true, true]);
});
