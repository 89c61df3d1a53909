// Makes `npm start` and `npm test` work on a fresh clone: installs when the lock file has changed, then builds.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, statSync } from "node:fs";

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  // Standard output belongs to the product, so the tools' own output goes to standard error.
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const needed = JSON.parse(readFileSync("package.json", "utf8")).engines.node.replace(">=", "");
if (process.versions.node.localeCompare(needed, "en", { numeric: true }) < 0) {
  console.error(`Footnote needs Node ${needed} or later, and this is ${process.versions.node}.`);
  process.exit(2);
}

// An install with --omit=dev leaves out the compiler.
if (
  modified("node_modules/.package-lock.json") < modified("package-lock.json") ||
  !existsSync("node_modules/typescript")
) {
  console.error("Installing dependencies…");
  run("npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}
run("npm run --silent build");
