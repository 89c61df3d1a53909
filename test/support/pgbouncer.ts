import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort } from "./free-port.mjs";

/** Debian keeps it where only root's PATH looks. */
export const PGBOUNCER = ["pgbouncer", "/usr/sbin/pgbouncer"].find((path) => spawnSync(path, ["-V"]).status === 0);

/** A pooler in front of the server at `adminUrl`. Like Supabase's, it checks each login's password against the server's. */
export async function startPgBouncer(adminUrl: string, mode: "session" | "transaction") {
  const admin = new URL(adminUrl);
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), "pgbouncer-"));
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, "users"), `"${admin.username}" "${decodeURIComponent(admin.password) || "unused"}"\n`);
  writeFileSync(
    join(folder, "pgbouncer.ini"),
    `[databases]
* = host=${admin.hostname} port=${admin.port || 5432}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = ${join(folder, "users")}
auth_user = ${admin.username}
pool_mode = ${mode}
${mode === "transaction" ? "default_pool_size = 4\nserver_round_robin = 1" : ""}
; Whatever a client leaves on a connection is gone by its next transaction, so code that counts on it fails every time.
server_reset_query = discard all
server_reset_query_always = 1
log_connections = 0
log_disconnections = 0
`,
  );
  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? ["-u", "nobody"] : [];
  const child = spawn(PGBOUNCER ?? "", [...user, join(folder, "pgbouncer.ini")], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(child, "close");
  let log = "";
  await new Promise((resolve, reject) => {
    child.stderr.on("data", (chunk) => {
      log += chunk;
      if (log.includes("process up")) resolve(undefined);
    });
    exited.then(() => reject(new Error(log)));
  });
  return {
    /** The same database and login, by way of the pooler. */
    via: (url: string) => Object.assign(new URL(url), { host: `127.0.0.1:${port}` }).href,
    async close() {
      child.kill();
      await exited;
      rmSync(folder, { recursive: true });
    },
  };
}
