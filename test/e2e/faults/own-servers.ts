// A Postgres and a Redis of a test's own, which it may stop and start as it likes.
import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort } from "../../support/free-port.mjs";

const VERSIONS = "/usr/lib/postgresql";
const version = (existsSync(VERSIONS) ? readdirSync(VERSIONS) : []).find((installed) =>
  existsSync(`/usr/share/postgresql/${installed}/extension/vector.control`),
);

export const CAN_START_SERVERS = Boolean(version) && spawnSync("redis-server", ["--version"]).status === 0;

function restartable(launch: () => ChildProcess, readyLine: RegExp, crashSignal: NodeJS.Signals) {
  let child: ChildProcess | undefined;
  return {
    start: () =>
      new Promise<void>((resolve, reject) => {
        let said = "";
        child = launch().on("exit", () => reject(new Error(said)));
        for (const stream of [child.stdout, child.stderr]) {
          stream?.on("data", (chunk) => {
            said += chunk;
            if (readyLine.test(said)) resolve();
          });
        }
      }),
    /** Ends it with no chance to finish anything. */
    async crash() {
      if (child?.kill(crashSignal)) await once(child, "exit");
    },
  };
}

export async function ownServers() {
  const folder = mkdtempSync(join(tmpdir(), "footnote-servers-"));
  // Postgres refuses to run as root.
  const idOf = (flag: string) => Number(execFileSync("id", [flag, "postgres"]));
  const user = process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const [bin, data, options] = [`${VERSIONS}/${version}/bin`, join(folder, "data"), { ...user, cwd: folder }];
  const cluster = ["-D", data, "-U", "postgres", "-A", "trust", "-E", "UTF8", "--locale", "C.UTF-8", "--no-sync"];
  execFileSync(`${bin}/initdb`, cluster, options);

  const [postgresPort, redisPort] = [await freePort(), await freePort()];
  const postgres = restartable(
    () => spawn(`${bin}/postgres`, ["-D", data, "-h", "127.0.0.1", "-p", postgresPort, "-k", folder, "-F"], options),
    /ready to accept connections/,
    "SIGQUIT",
  );
  // It saves nothing, so each start is an empty one.
  const redis = restartable(
    () => spawn("redis-server", ["--bind", "127.0.0.1", "--port", redisPort, "--save", "", "--dir", folder]),
    /Ready to accept connections/,
    "SIGKILL",
  );
  await Promise.all([postgres.start(), redis.start()]);
  return {
    postgres,
    redis,
    DATABASE_URL: `postgresql://postgres:password-of-the-database@127.0.0.1:${postgresPort}/postgres`,
    REDIS_URL: `redis://127.0.0.1:${redisPort}`,
    async close() {
      await Promise.all([postgres.crash(), redis.crash()]);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export type OwnServers = Awaited<ReturnType<typeof ownServers>>;
