// Compiles into dist/ without emptying it first, since a running bot starts its threads and processes from there.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";

const STYLES = "adapters/console/styles";

// The console's script is a project of its own, which knows the DOM and not Node.
for (const project of [".", "adapters/console/browser"]) {
  const { status } = spawnSync(`tsc -p ${project}`, { shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
cpSync(STYLES, join("dist", STYLES), { recursive: true });

// What a deleted source left behind would be packed and, if it was a command, run.
for (const file of readdirSync("dist", { recursive: true })) {
  const sources = [file, file.replace(/\.js$/, ".ts"), file.replace(/\.js$/, ".tsx")];
  if (/\.(js|css)$/.test(file) && !sources.some(existsSync)) rmSync(join("dist", file));
}
chmodSync("dist/adapters/cli/main.js", 0o755);
