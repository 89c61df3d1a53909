import { OPERATOR } from "../../src/access/audience.ts";
import { answer } from "../../src/answer/answer.ts";
import type { Question } from "../../src/answer/question.ts";
import { openApp } from "../../src/app.ts";
import { type Environment, parseConfig } from "../../src/config/load.ts";
import { embedPending } from "../../src/ingest/embed.ts";
import { ingest, type Placement } from "../../src/ingest/ingest.ts";
import { createNotices } from "../../src/runtime/notices.ts";
import { folderWith, freshDataDir } from "./folders.ts";

/** No model of any kind, unless a test asks for one. */
export const QUIET_ENV = { KB_EMBEDDINGS: "none", KB_RERANKER: "none", KB_LOG_LEVEL: "silent", KB_MODEL_THREADS: "1" };

/** The product in this process, on a new embedded database unless `env` names a store. Close it when done; share one between tests where you can. */
export async function testApp(env: Environment = {}, settings: Record<string, unknown> = {}) {
  const said: string[] = [];
  const dataDir = env.KB_DATA_DIR ?? (env.DATABASE_URL ? folderWith() : freshDataDir());
  const config = parseConfig(settings, { ...QUIET_ENV, ...env, KB_DATA_DIR: dataDir }, "/");
  const app = await openApp(config, { notices: createNotices((message) => said.push(message)) });
  return {
    ...app,
    /** The notices so far. */
    said,
    async add(name: string, content: string | Uint8Array, placement: Partial<Placement> = {}) {
      const load = async () => (typeof content === "string" ? Buffer.from(content) : content);
      const result = await ingest({ name, load }, { collection: "team", ...placement }, app);
      await embedPending(app);
      return result;
    },
    ask: (text: string, more: Partial<Question> = {}) =>
      answer({ text, history: [], audience: OPERATOR, origin: { surface: "test" }, ...more }, app),
  };
}

export type TestApp = Awaited<ReturnType<typeof testApp>>;
