// Which pairs get one approved answer with no language model, and the cosine by which gaps are clustered.
import { readFile } from "node:fs/promises";
import { isSameQuestion } from "../../src/answer/approved/same-question.ts";
import { similarity } from "../../src/models/embedders/similarity.ts";
import { packagePath } from "../../src/runtime/package.ts";
import { median } from "../kit/measure.ts";
import { withApp } from "../kit/product.ts";
import type { Row } from "../row.ts";

type Pair = [question: string, asked: string];

export const sameQuestion: Row = async function* (bench) {
  const { same, reworded, different }: Record<"same" | "reworded" | "different", Pair[]> = JSON.parse(
    await readFile(packagePath("test/answer/approved/pairs.json"), "utf8"),
  );
  const alike = [...same, ...reworded];
  const unrelated = alike.map(([question], i): Pair => [question, alike[(i + 3) % alike.length]?.[1] ?? ""]);

  yield* await withApp({ KB_DATA_DIR: bench.folder() }, ({ embedder }) =>
    Promise.all(
      Object.entries({ same, reworded, different, unrelated }).map(async ([name, pairs]) => {
        const cosines: number[] = [];
        let served = 0;
        for (const [question, asked] of pairs) {
          if (await isSameQuestion(asked, { question, answer: "" }, undefined)) served += 1;
          const vectors = await embedder.embed([question, asked], "question");
          cosines.push(similarity(...(vectors as [Float32Array, Float32Array])));
        }
        const range = [Math.min(...cosines), median(cosines), Math.max(...cosines)].map((each) => each.toFixed(2));
        return {
          work: `${name} questions`,
          measured: `${served} of ${pairs.length} served; least, median and greatest cosine ${range.join(", ")}`,
        };
      }),
    ),
  );
};
