import type { App } from "../../src/app.ts";
import type { Environment } from "../../src/config/load.ts";
import type { Embedder } from "../../src/models/embedders/embedder.ts";
import { testApp } from "../../test/support/app.ts";
import { kb } from "../../test/support/kb.ts";

/** The product's own defaults, where the tests' support has others. */
export const DEFAULTS: Environment = { KB_EMBEDDINGS: "local", KB_RERANKER: "local", KB_MODEL_THREADS: "" };

/** The product in this process. A model that can't be had would make it fast, so that is a failure here. */
export async function withApp<Result>(
  env: Environment,
  work: (app: App & { embedder: Embedder }) => Promise<Result>,
): Promise<Result> {
  const app = await testApp({ ...DEFAULTS, ...env });
  try {
    const result = await work({ ...app, embedder: app.models.embedder as Embedder });
    if (app.said.length > 0) throw new Error(app.said.join(" "));
    return result;
  } finally {
    await app.close();
  }
}

/** Runs the built command, and gives the lines that it printed. */
export async function runKb<Line>(args: string[], env: Environment): Promise<Line[]> {
  const { status, lines, stdout, stderr } = await kb([...args, "--json"], { env: { ...DEFAULTS, ...env } });
  if (status !== 0) throw new Error(`kb ${args[0]} failed: ${`${stdout}${stderr}`.slice(-500)}`);
  return lines;
}
