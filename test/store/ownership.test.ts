import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test, vi } from "vitest";
import { createNotices } from "../../src/runtime/notices.ts";
import { type Sql, sql } from "../../src/store/database.ts";
import { embeddedDriver } from "../../src/store/embedded/driver.ts";
import { claim } from "../../src/store/embedded/ownership.ts";
import type { Store } from "../../src/store/store.ts";
import { folderWith } from "../support/folders.ts";
import { seedDatabase } from "../support/template.ts";
import { open } from "./open.ts";

// Far past the longest path that a socket may have.
const env = { KB_DATA_DIR: join(folderWith(), "Données de l'équipe ".repeat(8).trim(), "data") };
const database = join(env.KB_DATA_DIR, "database");
seedDatabase(database);

async function holder(...args: string[]) {
  const child = spawn(process.execPath, [join(import.meta.dirname, "holder.mjs"), ...args], {
    env,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const kill = async () => void (child.kill("SIGKILL") && (await exited));
  onTestFinished(kill);
  expect((await lines.next()).value).toBe("open");
  return {
    pid: child.pid,
    kill,
    async order(order: "commit" | "begin" | "work", argument: string) {
      child.stdin.write(`${JSON.stringify([order, argument])}\n`);
      expect((await lines.next()).value).toBe("done");
    },
    async leave() {
      child.stdin.end();
      expect(await exited).toEqual([0, null]);
    },
  };
}

async function openHere(options?: Parameters<typeof open>[1]) {
  const store = await open(env, options);
  onTestFinished(store.close);
  return store;
}

const numbers = async ({ db }: Store, table: Sql) =>
  (await db.query<{ n: number }>(sql`select n from ${table} order by n`)).map(({ n }) => n);

test("processes that start together lose no row, whichever of them leaves first", async () => {
  const holders = await Promise.all([holder(), holder(), holder()]);
  await holders[0].order("commit", "create table raced (n integer)");
  await Promise.all(holders.map((one, n) => one.order("commit", `insert into raced values (${n})`)));
  const store = await openHere();
  const writing = (async () => {
    for (let n = 3; n < 100; n++) await store.db.query(sql`insert into raced values (${n})`);
  })();
  await Promise.all([writing, ...holders.map((one) => one.leave())]);
  expect(await numbers(store, sql`raced`)).toEqual(Array.from({ length: 100 }, (_, n) => n));
});

test("a killed server leaves no lock, loses nothing committed, and its running job is run again", async () => {
  const server = await holder("resident");
  const guest = await openHere();
  await guest.db.query(sql`create table killed as select 1 as n`);
  await guest.jobs.queue("interrupted").add({ n: 1 }, { id: "only" });
  await guest.close();
  await expect(open(env, { resident: true })).rejects.toMatchObject({
    code: "busy",
    message: expect.stringContaining(`process ${server.pid}`),
  });
  await server.order("work", "interrupted");
  await server.order("begin", "insert into killed values (2)");
  await server.kill();

  const next = await openHere({ resident: true });
  expect(await numbers(next, sql`killed`)).toEqual([1]);
  expect(await new Promise((resolve) => next.jobs.queue("interrupted").work(async (job) => resolve(job)))).toEqual({
    n: 1,
  });
  expect(readdirSync(database).filter((name) => name.startsWith("owner."))).toHaveLength(1);
});

test("a guest that is killed or suspended in a transaction is rolled back, and holds nobody up", async () => {
  const owner = await openHere();
  await owner.db.query(sql`create table abandoned (n integer)`);
  const [killed, suspended] = await Promise.all([holder(), holder()]);
  await killed.order("begin", "insert into abandoned values (1)");
  await killed.kill();
  expect(await numbers(owner, sql`abandoned`)).toEqual([]);

  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  await suspended.order("begin", "insert into abandoned values (2)");
  vi.runOnlyPendingTimers().useRealTimers();
  expect(await numbers(owner, sql`abandoned`)).toEqual([]);
});

test("a server waits for a command to leave the folder, and says so", async () => {
  const command = await holder();
  const notices: string[] = [];
  const opening = openHere({ resident: true, say: (notice) => notices.push(notice) });
  await expect.poll(() => notices).toEqual([expect.stringContaining(`process ${command.pid}`)]);
  await command.leave();
  await opening;
});

test("a runaway query is stopped, and the database goes on", async () => {
  const driver = embeddedDriver(database, { resident: false, notices: createNotices(() => {}) });
  onTestFinished(driver.close);
  const first = await driver.connect();
  const runaway = first.query("with recursive r as (select 1 union all table r) select count(*) from r", [], 100);
  await expect(runaway).rejects.toMatchObject({ code: "timeout" });
  first.release();
  const second = await driver.connect();
  expect((await second.query("select count(*)::int from footnote.installation").finally(second.release)).rows).toEqual([
    [1],
  ]);
});

test("of many claims at once on a dead owner's folder, one wins", async () => {
  const folder = folderWith({ "owner.7": "gone.sock" });
  for (let round = 0; round < 10; round++) {
    const claims = await Promise.all(Array.from({ length: 8 }, () => claim(folder, (guest) => guest.destroy())));
    expect(claims.filter(({ kind }) => kind === "owner")).toHaveLength(1);
    for (const held of claims) held.kind === "owner" ? held.server.close() : held.socket.destroy();
  }
});
