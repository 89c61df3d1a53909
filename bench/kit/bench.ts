import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { embedPending } from "../../src/ingest/embed.ts";
import { tidy } from "../../src/ingest/tidy.ts";
import { lazy } from "../../src/runtime/lazy.ts";
import { sha256 } from "../../src/runtime/sha256.ts";
import { fill } from "../data/fill.ts";
import { headingQuestions, readQuestions } from "../data/questions.ts";
import { type RealPassage, readPassages } from "../data/sample.ts";
import { runKb, withApp } from "./product.ts";

export interface BenchOptions {
  documents: string;
  questions?: string;
  scale: number;
  keep?: string;
}

/** What the rows share. Each part is made when it is first asked for. */
export interface Bench {
  documents: string;
  /** `size`, at the scale of this run. */
  scaled(size: number): number;
  /** A new folder that is removed at the end, empty or a copy of `original`. */
  folder(original?: string): string;
  /** The data folder that holds the documents. `make` fills it, unless it was kept. */
  realStore(make?: (dataDir: string) => Promise<unknown>): Promise<string>;
  realPassages(): Promise<RealPassage[]>;
  /** A data folder with so many generated passages. */
  generatedStore(size: number): Promise<string>;
  questions(): Promise<string[]>;
}

export async function openBench(options: BenchOptions): Promise<Bench> {
  // npm runs a script in the project's folder, wherever it was called from.
  const located = (path: string): string => resolve(process.env.INIT_CWD ?? "", path);
  const documents = located(options.documents);
  if (!existsSync(documents)) throw new Error(`There is no folder at ${documents}.`);
  const given = options.questions ? await readQuestions(located(options.questions)) : undefined;

  const scratch = mkdtempSync(join(tmpdir(), "footnote-bench-"));
  process.env.KB_TEST_SCRATCH = scratch;
  process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));
  process.on("SIGINT", () => process.exit(130));
  const stores = join(options.keep ? located(options.keep) : scratch, sha256(documents).slice(0, 8));
  mkdirSync(stores, { recursive: true });

  async function store(name: string, make: (dataDir: string) => Promise<unknown>): Promise<string> {
    const [dataDir, draft] = [join(stores, name), join(stores, `${name}.new`)];
    if (existsSync(dataDir)) return dataDir;
    rmSync(draft, { recursive: true, force: true });
    await make(draft);
    renameSync(draft, dataDir);
    return dataDir;
  }

  const realStore: Bench["realStore"] = (make = (dataDir) => runKb(["ingest", documents], { KB_DATA_DIR: dataDir })) =>
    store("real", make);
  const real = lazy(async () => withApp({ KB_DATA_DIR: await realStore() }, ({ db }) => readPassages(db)));

  return {
    documents,
    scaled: (size) => Math.ceil(size * options.scale),
    folder(original) {
      const folder = mkdtempSync(join(scratch, "folder-"));
      if (original) cpSync(original, folder, { recursive: true });
      return folder;
    },
    realStore,
    realPassages: real.get,
    generatedStore: (size) =>
      store(`generated-${size}`, async (dataDir) => {
        const passages = await real.get();
        console.error(`Generating ${size} passages…`);
        await withApp({ KB_DATA_DIR: dataDir }, async (app) => {
          await fill(app.db, app.embedder.id, passages, size);
          await embedPending(app);
          await tidy(app.db);
        });
      }),
    questions: async () => given ?? headingQuestions(await real.get(), 50),
  };
}
