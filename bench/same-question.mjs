// Which pairs get one approved answer with no language model, and the cosine by which gaps are clustered:
// node bench/same-question.mjs
import { readFile } from "node:fs/promises";
import { isSameQuestion } from "../dist/src/answer/approved/same-question.js";
import { parseConfig } from "../dist/src/config/load.js";
import { similarity } from "../dist/src/models/embedders/similarity.js";
import { createModels } from "../dist/src/models/models.js";
import { createNotices } from "../dist/src/runtime/notices.js";

const { same, reworded, different } = JSON.parse(
  await readFile(new URL("../test/answer/approved/pairs.json", import.meta.url), "utf8"),
);
const models = createModels(parseConfig({}, process.env, process.cwd()), createNotices(console.error));
const alike = [...same, ...reworded];
const unrelated = alike.map(([question], i) => [question, alike[(i + 3) % alike.length][1]]);

for (const [name, pairs] of Object.entries({ same, reworded, different, unrelated })) {
  console.log(name);
  for (const [question, asked] of pairs) {
    const served = await isSameQuestion(asked, { question, answer: "" }, undefined);
    const cosine = similarity(...(await models.embedder.embed([question, asked], "question")));
    console.log(`  ${served ? "served" : "      "}  ${cosine.toFixed(2)}  ${question}  |  ${asked}`);
  }
}
models.close();
