import { expect, test } from "vitest";
import { z } from "zod";
import { questionSchema } from "../../src/answer/wire.ts";
import { parseYaml } from "../../src/config/yaml.ts";
import { validate } from "../../src/runtime/validate.ts";

const schema = z.strictObject({
  ...questionSchema.shape,
  limit: z.int().min(1).max(50).optional(),
  grid: z.object({ rows: z.array(z.array(z.string().min(1))) }).optional(),
  id: z.guid().optional(),
});

test.each([
  [{ question: undefined }, "question is missing"],
  [{ question: 7, limit: 1.5 }, "question must be text; limit must be a whole number"],
  [{ question: " " }, "question is empty"],
  [{ limit: 0 }, "limit must be at least 1"],
  [{ limit: 51 }, "limit must be at most 50"],
  [{ history: "none" }, "history must be a list"],
  [{ history: [{ role: "bot", content: "Hi." }] }, "history #1 role must be one of user, assistant"],
  [{ grid: { rows: [["a", ""]] } }, "grid.rows #1 #2 must not be empty"],
  [{ id: "7" }, "id must be a UUID"],
  [{ limt: 1 }, "limt is not a known field"],
])("%j is told of in the same words in a request and in a file: %s", (fields, words) => {
  const given = { question: "Why?", ...fields };
  expect(() => validate(schema, given, "The request")).toThrow(`The request is not valid: ${words}.`);
  expect(() => parseYaml(JSON.stringify(given), "a.yaml", schema)).toThrow(`a.yaml is not valid: ${words}.`);
});
