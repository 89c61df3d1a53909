import type { Config } from "../../src/config/schema.ts";
import { localFiles } from "../../src/ingest/local-files.ts";
import { createSandbox } from "../../src/readers/sandbox/sandbox.ts";
import type { Source } from "../../src/verify/grounds.ts";
import { sourceOf } from "../../src/verify/source-of.ts";

/** The text of files in any format that can be ingested, with nothing stored. */
export async function readSources(paths: string[], config: Config): Promise<Source[]> {
  const sandbox = createSandbox(config.files);
  try {
    const sources: Source[] = [];
    for (const { name, size = 0, load } of (await Promise.all(paths.map(localFiles))).flat()) {
      if (size > 0) sandbox.admit(name, size);
      sources.push(sourceOf(name, await sandbox.read({ name, bytes: await load() })));
    }
    return sources;
  } finally {
    sandbox.close();
  }
}
