// Every command's module is loaded for `kb --help`, so it imports what it works with only when it runs.
import { type Command, InvalidArgumentError } from "commander";
import type { App, AppOptions } from "../../src/app.ts";
import type { Config } from "../../src/config/schema.ts";
import type { Terminal } from "./terminal.ts";

export type DefineCommand = (program: Command, terminal: Terminal) => void;

const LINGER_MS = 1_000;

export async function currentConfig(): Promise<Config> {
  const { loadConfig } = await import("../../src/config/load.ts");
  return loadConfig(process.cwd(), process.env);
}

export async function withApp(
  terminal: Terminal,
  work: (app: App) => Promise<void>,
  { config, resident }: Pick<AppOptions, "resident"> & { config?: Config } = {},
): Promise<void> {
  terminal.wait("Opening the knowledge base");
  const { openApp } = await import("../../src/app.ts");
  const app = await openApp(config ?? (await currentConfig()), { notices: terminal.notices, resident });
  terminal.wait();
  try {
    await work(app);
  } finally {
    await app.close();
    // All work is done, but a model's download or a client's pause before reconnecting would keep a server alive.
    if (resident) setTimeout(() => process.exit(), LINGER_MS).unref();
  }
}

export function positiveInteger(value: string): number {
  if (/^[1-9]\d{0,8}$/.test(value)) return Number(value);
  throw new InvalidArgumentError("It must be a whole number above 0.");
}

/** For a flag that is repeated, or given a list with commas. */
export function commaList(value: string, before: string[] = []): string[] {
  return [...before, ...value.split(",").map((one) => one.trim())];
}
