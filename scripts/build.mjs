// Compiles into dist/ without emptying it first, since a running bot starts its threads and processes from there.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

const { status } = spawnSync("tsc", { shell: true, stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

// What a deleted source left behind would be packed and, if it was a command, run.
for (const file of readdirSync("dist", { recursive: true })) {
  if (file.endsWith(".js") && !existsSync(file.replace(/\.js$/, ".ts"))) rmSync(join("dist", file));
}
chmodSync("dist/adapters/cli/main.js", 0o755);
