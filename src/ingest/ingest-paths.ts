import { resolve } from "node:path";
import { toFailure } from "../errors.ts";
import { isReadable } from "../readers/formats.ts";
import { type IngestDeps, type IngestResult, ingest, notIngested, type Placement } from "./ingest.ts";
import { type LocalFile, localFiles } from "./local-files.ts";

export interface IngestProgress {
  result: IngestResult;
  done: number;
  total: number;
}

/** Adds files and folders of this machine, giving each file's result as it is known. */
export async function* ingestPaths(
  paths: string[],
  placement: Placement,
  deps: IngestDeps,
): AsyncGenerator<IngestProgress> {
  const files = (await Promise.all(paths.map(localFiles))).flat();
  const pathOfName = new Map<string, string>();
  for (const [i, file] of files.entries()) {
    const first = pathOfName.get(file.name) ?? file.path;
    pathOfName.set(file.name, first);
    const result = (await refusal(file, first)) ?? (await ingest(file, placement, deps));
    yield { result, done: i + 1, total: files.length };
  }
}

async function refusal(file: LocalFile, firstOfItsName: string): Promise<IngestResult | undefined> {
  if (file.size === undefined) {
    const failure = await file.load().then(() => undefined, toFailure);
    if (failure) return notIngested(file.name, "failed", failure);
  }
  if (file.inFolder && !isReadable(file.name)) {
    return notIngested(file.name, "skipped", { code: "unsupported", message: "Not a kind of file that can be read." });
  }
  if (resolve(firstOfItsName) === resolve(file.path)) return undefined;
  const message = `${file.path} would replace ${firstOfItsName}, which has the same name. Add the folder above both, or use --collection.`;
  return notIngested(file.name, "failed", { code: "duplicate", message });
}
