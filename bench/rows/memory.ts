import type { Environment } from "../../src/config/load.ts";
import { headingQuestions } from "../data/questions.ts";
import { median, time, watchMemory } from "../kit/measure.ts";
import { withTeam } from "../kit/team.ts";
import { atMost, count, duration, type Row } from "../row.ts";

const AT_ONCE = 4;
// Reranking 5,000 questions would take two cores an hour.
const RERANKED_QUESTIONS = 200;
const SPREADSHEET = { name: "takings.csv", content: "Product,Takings\nTea,120\nCoffee,340\n" };

async function whileAnswering(questions: string[], env: Environment): Promise<{ ms: number; samples: number[] }> {
  return withTeam(async (team) => {
    const { child } = await team.serve(env);
    const waiting = questions.values();
    const askInTurn = async (): Promise<void> => {
      for (const text of waiting) await team.mention(text);
    };
    let ms = 0;
    const samples = await watchMemory(child.pid, async () => {
      // It starts the reader's process and the second database.
      await team.upload(SPREADSHEET);
      ms = await time(() => Promise.all(Array.from({ length: AT_ONCE }, askInTurn)));
    });
    return { ms, samples };
  });
}

export const memory: Row = async function* (bench) {
  const size = bench.scaled(100_000);
  const questions = headingQuestions(await bench.realPassages(), bench.scaled(5_000));
  const store = { KB_DATA_DIR: bench.folder(await bench.generatedStore(size)) };

  const some = questions.slice(0, bench.scaled(RERANKED_QUESTIONS));
  const full = await whileAnswering(some, store);
  yield {
    work: `peak memory of all processes, embedded, ${count(size)} passages and a spreadsheet`,
    measured: `${some.length} mentions in ${duration(full.ms)}, median ${count(median(full.samples))} MB`,
    verdict: atMost(Math.max(...full.samples) / 1000, 1.5, " GB"),
  };

  const { ms, samples } = await whileAnswering(questions, { ...store, KB_RERANKER: "none" });
  const fifths = [0, 1, 2, 3, 4].map((i) =>
    median(samples.slice((samples.length * i) / 5, (samples.length * (i + 1)) / 5)),
  );
  const [, second = 0, , , last = 0] = fifths;
  yield {
    work: `its growth over ${count(questions.length)} mentions, reranker off, from the second fifth to the last`,
    measured: `${duration(ms)}; by fifths, ${fifths.map(Math.round).join(", ")} MB`,
    verdict: atMost((100 * (last - second)) / second, 5, "%"),
  };
};
