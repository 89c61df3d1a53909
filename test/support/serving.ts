import { type KbOptions, startKb } from "./kb.ts";
import { until } from "./until.ts";

/** Starts the built `kb serve`, and returns once it is up. */
export async function serving(args: string[], options: KbOptions) {
  const { child, output, exited } = startKb(["serve", "--json", ...args], options);
  const printed = () => output.stdout.endsWith("\n") || child.exitCode !== null || child.signalCode !== null;
  await until(printed, { timeout: 90_000, interval: 25 }).catch(() => child.kill("SIGKILL"));
  const url: string | undefined = JSON.parse(output.stdout.split("\n")[0] || "{}").url;
  if (!url)
    throw new Error(`kb serve did not start (${child.signalCode ?? child.exitCode}): ${output.stdout}${output.stderr}`);
  return {
    url,
    child,
    output,
    stop(signal: NodeJS.Signals) {
      child.kill(signal);
      return exited;
    },
  };
}

export type Serving = Awaited<ReturnType<typeof serving>>;
