// Runs the Dockerfile's steps on the last commit, on Node 24 and in a clean folder. Then it runs the result as the
// image would, and as compose.yml would, on the servers of .ci/with-servers.
// Needs root, the npm registry, the model hub, and either Node 24 or micromamba to fetch it.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parse } from "yaml";
import { VARIABLES } from "../../dist/src/config/variables.js";
import { freePort } from "../../test/support/free-port.mjs";
import { build } from "./dockerfile.mjs";

const NODE = 24;
const QUESTION = "How many vacation days do full-time employees get?";
const START_SECONDS = 120;

const folder = mkdtempSync(join(tmpdir(), "footnote-image-"));
const running = new Set();
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true });
});
chmodSync(folder, 0o755);

const context = join(folder, "context");
mkdirSync(context);
execFileSync("sh", ["-c", 'git archive HEAD | tar -x -C "$0"', context]);

/** The folder of the image's version of Node: this one's, or else conda-forge's build. */
function nodeFolder() {
  if (process.versions.node.startsWith(`${NODE}.`)) return dirname(process.execPath);
  const prefix = join(folder, "node");
  const fetch = ["create", "--yes", "--quiet", "--prefix", prefix, "--channel", "conda-forge", `nodejs=${NODE}`];
  const { error, status } = spawnSync("micromamba", fetch, { stdio: "inherit" });
  assert.ok(!error, `Run this on Node ${NODE}, or install micromamba, which can fetch it.`);
  assert.equal(status, 0, `micromamba could not fetch Node ${NODE}.`);
  return join(prefix, "bin");
}

const isSetting = (name) => name in VARIABLES && name !== "HF_ENDPOINT";
const machine = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isSetting(name)));
const PATH = `${nodeFolder()}:${process.env.PATH}`;
const image = build({ context, folder, env: { ...machine, PATH, npm_config_prefer_offline: "true" } });
assert.ok(image.uid > 0, "The image must not run as root.");

const options = (env) => ({ cwd: image.path(), uid: image.uid, gid: image.gid, env: { ...image.env, ...env } });
const isHealthy = (env) => spawnSync(image.healthCheck[0], image.healthCheck.slice(1), options(env)).status === 0;
const kb = (env, ...args) => execFileSync("kb", args, { ...options(env), encoding: "utf8" });

async function start([command, ...args], variables) {
  const env = { ...variables, HOST: "127.0.0.1", PORT: await freePort() };
  assert.ok(!isHealthy(env), "The health check passes with nothing running.");
  const child = spawn(command, args, { ...options(env), stdio: ["ignore", "ignore", "inherit"] });
  const exited = once(child, "exit");
  running.add(child);
  for (let waited = 0; !isHealthy(env); waited++) {
    assert.ok(
      waited < START_SECONDS && child.exitCode === null,
      `${[command, ...args].join(" ")} did not get healthy.`,
    );
    await sleep(1000);
  }
  return {
    url: `http://127.0.0.1:${env.PORT}`,
    async stop() {
      child.kill("SIGTERM");
      assert.deepEqual(await exited, [0, null]);
      running.delete(child);
    },
  };
}

async function ask(url, env) {
  const { token } = JSON.parse(kb(env, "token", "create", `check-${new URL(url).port}`, "--json"));
  const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
  const reply = await fetch(`${url}/api/v1/ask`, {
    method: "POST",
    headers,
    body: JSON.stringify({ question: QUESTION }),
  });
  assert.match(await reply.text(), /27 days/);
}

console.log("== the image's own command, on the embedded store");
const alone = await start(image.command, {});
kb({}, "ingest", "examples");
await ask(alone.url, {});
// No word of this is in the documents, so only the embedding model can find the passage.
assert.match(kb({}, "search", "--limit", "1", "maternity, newborn baby"), /Parental leave/);
const backup = join(image.env.KB_DATA_DIR, "footnote.backup");
kb({}, "backup", backup);
await alone.stop();

console.log("== compose.yml's bot and worker, moved up from that store");
const { services } = parse(readFileSync(join(context, "compose.yml"), "utf8"), { merge: true });
for (const name of Object.keys(services.bot.environment)) assert.ok(name in VARIABLES, `${name} is no setting.`);
const servers = { DATABASE_URL: process.env.TEST_DATABASE_URL, REDIS_URL: process.env.TEST_REDIS_URL };
assert.ok(servers.DATABASE_URL && servers.REDIS_URL, "Run this under .ci/with-servers.");
kb(servers, "restore", backup);
const [bot, worker] = await Promise.all([services.bot, services.worker].map(({ command }) => start(command, servers)));
await ask(bot.url, servers);
assert.match(kb(servers, "sql", "select count(*) from orders"), /120/);
await Promise.all([bot.stop(), worker.stop()]);
console.log("The image's steps work.");
