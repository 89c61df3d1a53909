import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Environment } from "../../src/config/load.ts";
import { VARIABLES } from "../../src/config/variables.ts";
import { packagePath } from "../../src/runtime/package.ts";
import { QUIET_ENV } from "./app.ts";
import { folderWith } from "./folders.ts";
import { NODE_FLAGS } from "./node-flags.ts";

// A developer's own keys and servers must never reach a test. Where models are cached and fetched from may.
const OWN_SETTINGS = Object.keys(VARIABLES).filter((name) => name !== "KB_CACHE_DIR" && name !== "HF_ENDPOINT");
export const MACHINE_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !OWN_SETTINGS.includes(name)),
);

export interface KbOptions {
  env?: Environment;
  cwd?: string;
}

/** Starts the built command. */
export function startKb(args: string[], { env, cwd = folderWith() }: KbOptions = {}) {
  // The bench starts the command in this way too, and must measure it as users run it.
  const flags = process.env.VITEST ? NODE_FLAGS : [];
  const child = spawn(process.execPath, [...flags, packagePath("dist/adapters/cli/main.js"), ...args], {
    cwd,
    env: { ...MACHINE_ENV, NO_COLOR: "1", ...QUIET_ENV, ...env },
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (chunk) => {
      output[stream] += chunk;
    });
  }
  const exited = once(child, "close").then(([status]) => status as number | null);
  return { child, output, exited };
}

/** Runs the built command to its end. With `--json`, `lines` holds what it printed. */
export async function kb(args: string[], options: KbOptions & { input?: string } = {}) {
  const { child, output, exited } = startKb(args, options);
  child.stdin.end(options.input);
  const status = await exited;
  const lines = args.includes("--json")
    ? output.stdout
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line))
    : [];
  return { status, lines, ...output };
}
