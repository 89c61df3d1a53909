// Measures the product against its speed targets. docs/performance.md has the method and the figures.
import { availableParallelism, cpus, loadavg } from "node:os";
import { Argument, Command, InvalidArgumentError, Option } from "commander";
import { messageOf } from "../src/errors.ts";
import { packagePath } from "../src/runtime/package.ts";
import { type BenchOptions, openBench } from "./kit/bench.ts";
import type { Finding, Row } from "./row.ts";
import { burst } from "./rows/burst.ts";
import { edit } from "./rows/edit.ts";
import { help } from "./rows/help.ts";
import { ingest } from "./rows/ingest.ts";
import { keywords } from "./rows/keywords.ts";
import { memory } from "./rows/memory.ts";
import { mention } from "./rows/mention.ts";
import { sameQuestion } from "./rows/same-question.ts";
import { search } from "./rows/search.ts";
import { tables } from "./rows/tables.ts";

const WITH_TARGETS: Record<string, Row> = { ingest, edit, keywords, search, mention, burst, memory, help };
const ROWS: Record<string, Row> = { ...WITH_TARGETS, tables, "same-question": sameQuestion };

function positive(value: string): number {
  if (Number(value) > 0) return Number(value);
  throw new InvalidArgumentError("It must be a number above 0.");
}

const program = new Command("npm run bench --")
  .addArgument(new Argument("[row...]", "by default, all that have a target").choices(Object.keys(ROWS)))
  .addOption(
    new Option("--documents <folder>", "Markdown or text files")
      .env("BENCH_DOCUMENTS")
      .default(packagePath("docs"), "this project's manual"),
  )
  .addOption(
    new Option("--questions <file>", "JSON Lines with `question`; by default made from headings").env(
      "BENCH_QUESTIONS",
    ),
  )
  .option("--scale <factor>", "multiplies the generated sizes; the targets are meant for 1", positive, 1)
  .option("--keep <folder>", "keeps the stores there, and uses them again in a later run")
  .parse();

function print({ work, measured, verdict }: Finding): void {
  const outcome = verdict ? (verdict.holds ? "holds" : "MISSED") : "";
  console.log(`| ${[work, measured, verdict?.figure ?? "", verdict?.target ?? "", outcome].join(" | ")} |`);
  if (verdict?.holds === false) process.exitCode = 1;
}

const options = program.opts<BenchOptions>();
const bench = await openBench(options).catch((error) => program.error(messageOf(error), { exitCode: 2 }));
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, load ${loadavg()[0]}, Node ${process.version}.
Documents: ${options.documents}. Questions: ${options.questions ?? "made from their headings"}.
Generated: the large stores, whose passages blend the words and the vectors of two real ones, with noise and invented
words; and the long documents. Slack and the language model are loopback servers. The local models are real.

| work | measured | figure | target | |
| --- | --- | --- | --- | --- |`);
for (const name of program.args.length > 0 ? program.args : Object.keys(WITH_TARGETS)) {
  try {
    for await (const finding of (ROWS[name] as Row)(bench)) print(finding);
  } catch (error) {
    print({ work: name, measured: `failed: ${messageOf(error)}` });
    process.exitCode = 1;
  }
}
