import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { messageOf } from "../../errors.ts";
import type { Notices } from "../../runtime/notices.ts";
import { sha256 } from "../../runtime/sha256.ts";
import { writeAtomically } from "../../runtime/write-atomically.ts";
import { ModelError } from "../language/language-model.ts";
import type { ModelFiles, ModelSource } from "./model-files.ts";

export interface Hub {
  url: string;
  cacheDir: string;
  notices: Notices;
}

const STALL_MS = 30_000;
// Smaller files arrive before a progress bar could be read.
const LEAST_BYTES_FOR_PROGRESS = 1_000_000;

/** The folder that holds a model's files, after downloading those that are not in the cache. */
export async function modelFolder({ name, forms, extras }: ModelSource, hub: Hub): Promise<string> {
  const isFolder = isAbsolute(name) || name.startsWith(".");
  const folder = isFolder ? resolve(name) : join(hub.cacheDir, "models", name);
  const has = (file: string): boolean => existsSync(join(folder, file));
  if (forms.some((files) => Object.keys(files).every(has))) return folder;

  const needs = forms.map((files) => Object.keys(files).join(", ")).join("; or ");
  if (isFolder) throw new ModelError("rejected", `The model folder ${folder} must hold ${needs}.`);

  /** False if the hub has no such file. */
  async function fetchFile(file: string, checksum?: string): Promise<boolean> {
    if (has(file)) return true;
    const url = `${hub.url.replace(/\/$/, "")}/${name}/resolve/main/${file}`;
    const onProgress = (done: number, total: number): void => hub.notices.progress(`Downloading ${name}`, done, total);
    const bytes = await download(url, onProgress).catch((error) => {
      throw new ModelError("unavailable", `${name} can't be downloaded (${messageOf(error.cause ?? error)}).`);
    });
    if (!bytes) return false;
    if (checksum && sha256(bytes) !== checksum) {
      throw new ModelError("rejected", `The download of ${name} (${file}) is not the file that was expected.`);
    }
    await writeAtomically(join(folder, file), bytes).catch((error) => {
      throw new ModelError("unavailable", `${name} can't be saved (${messageOf(error)}). Check KB_CACHE_DIR.`);
    });
    return true;
  }

  async function fetchAll(files: ModelFiles): Promise<boolean> {
    for (const [file, checksum] of Object.entries(files)) if (!(await fetchFile(file, checksum))) return false;
    return true;
  }

  // First, since a model whose other files are all there is taken to be complete.
  for (const file of extras) await fetchFile(file);
  for (const files of forms) if (await fetchAll(files)) return folder;
  throw new ModelError("rejected", `${hub.url} has no model ${name} with ${needs}.`);
}

async function download(url: string, onProgress: (done: number, total: number) => void): Promise<Buffer | undefined> {
  const controller = new AbortController();
  const stall = setTimeout(() => controller.abort(new Error("the connection stalled")), STALL_MS);
  try {
    const response = await fetch(url, { signal: controller.signal });
    if (!response.ok || !response.body) {
      await response.body?.cancel();
      if (response.status === 404) return undefined;
      throw new Error(`HTTP ${response.status}`);
    }
    const total = Number(response.headers.get("content-length"));
    const chunks: Uint8Array[] = [];
    let done = 0;
    for await (const chunk of response.body) {
      stall.refresh();
      chunks.push(chunk);
      done += chunk.length;
      if (done <= total && total >= LEAST_BYTES_FOR_PROGRESS) onProgress(done, total);
    }
    return Buffer.concat(chunks);
  } finally {
    clearTimeout(stall);
  }
}
