import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { messageOf } from "../../errors.ts";
import type { Notices } from "../../runtime/notices.ts";
import { sha256 } from "../../runtime/sha256.ts";
import { writeAtomically } from "../../runtime/write-atomically.ts";
import { ModelError } from "../language/language-model.ts";

export interface ModelSource {
  /** A name on the hub, or the path of a folder that holds the files. */
  name: string;
  /** Each file's path in the model, with its SHA-256 if that is pinned. */
  files: Record<string, string | undefined>;
}

export interface Hub {
  url: string;
  cacheDir: string;
  notices: Notices;
}

const STALL_MS = 30_000;

/** The folder that holds a model's files, after downloading those that are not in the cache. */
export async function modelFolder({ name, files }: ModelSource, hub: Hub): Promise<string> {
  const isFolder = isAbsolute(name) || name.startsWith(".");
  const folder = isFolder ? resolve(name) : join(hub.cacheDir, "models", name);
  for (const [file, checksum] of Object.entries(files)) {
    if (existsSync(join(folder, file))) continue;
    if (isFolder) throw new ModelError("rejected", `The model folder ${folder} has no ${file}.`);
    const url = `${hub.url.replace(/\/$/, "")}/${name}/resolve/main/${file}`;
    const bytes = await download(url, (done, total) => hub.notices.progress(`Downloading ${name}`, done, total)).catch(
      (error) => {
        throw new ModelError("unavailable", `${name} can't be downloaded (${messageOf(error.cause ?? error)}).`);
      },
    );
    if (checksum && sha256(bytes) !== checksum) {
      throw new ModelError("rejected", `The download of ${name} (${file}) is not the file that was expected.`);
    }
    await writeAtomically(join(folder, file), bytes);
  }
  return folder;
}

async function download(url: string, onProgress: (done: number, total: number) => void): Promise<Buffer> {
  const controller = new AbortController();
  const stall = setTimeout(() => controller.abort(new Error("the connection stalled")), STALL_MS);
  try {
    const response = await fetch(url, { signal: controller.signal });
    if (!response.ok || !response.body) throw new Error(`HTTP ${response.status}`);
    const total = Number(response.headers.get("content-length"));
    const chunks: Uint8Array[] = [];
    let done = 0;
    for await (const chunk of response.body) {
      stall.refresh();
      chunks.push(chunk);
      done += chunk.length;
      if (done <= total) onProgress(done, total);
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(stall);
  }
}
