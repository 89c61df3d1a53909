import { execFileSync } from "node:child_process";
import { packagePath } from "../../src/runtime/package.ts";
import { median, time } from "../kit/measure.ts";
import { atMost, duration, type Row } from "../row.ts";

const RUNS = 30;

// With no environment, since a variable such as NODE_EXTRA_CA_CERTS slows both alike and so flatters the ratio.
const node = (...args: string[]): Promise<number> =>
  time(async () => execFileSync(process.execPath, args, { env: {} }));

export const help: Row = async function* () {
  const [own, bare]: [number[], number[]] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    own.push(await node(packagePath("dist/adapters/cli/main.js"), "--help"));
    bare.push(await node("-e", "0"));
  }
  yield {
    work: "kb --help",
    measured: `median ${duration(median(own))}; node -e 0: ${duration(median(bare))}`,
    verdict: atMost(median(own) / median(bare), 4),
  };
};
