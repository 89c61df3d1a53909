// What only the server form can meet: servers that are missing, shared, or lost for a while.
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { sql } from "../../src/store/database.ts";
import { serverBackend } from "../../src/store/jobs/server.ts";
import { freshStore, POSTGRES_URL, QUEUE_FORMS } from "../support/servers.ts";
import { open } from "./open.ts";

/** Stands between the product and a server, and can be cut. */
async function cable(target = "") {
  const url = new URL(target);
  const { hostname, port } = url;
  const sockets = new Set<Socket>();
  const server = createServer((near) => {
    const far = connect(Number(port), hostname);
    for (const socket of [near, far]) sockets.add(socket.on("error", () => {}));
    near.pipe(far).pipe(near);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const cut = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(cut);
  return { url: url.href, cut, mend: () => once(server.listen(Number(url.port), "127.0.0.1"), "listening") };
}

test("a Postgres that can't be reached is named, without its password", async () => {
  const { url, cut } = await cable("postgresql://kb:hunter2@127.0.0.1/kb");
  cut();
  const error = await open({ DATABASE_URL: url }).catch((error) => error);
  expect(error).toMatchObject({ code: "database", message: expect.stringContaining("Check DATABASE_URL") });
  expect(error.message).not.toContain("hunter2");
});

test("jobs are not queued through a transaction pooler, where no worker would hear of them", async () => {
  await expect(serverBackend("postgresql://kb@127.0.0.1:6543/kb")).rejects.toThrow("set REDIS_URL");
});

describe.runIf(POSTGRES_URL)("Postgres", () => {
  test("processes that start together on a new database take turns to migrate it", async () => {
    const env = await freshStore("postgres");
    const stores = await Promise.all([open(env), open(env), open(env)]);
    await Promise.all(stores.map((store) => store.jobs.queue("race").add({})));
    expect(await stores[0].db.query(sql`select from footnote.installation`)).toHaveLength(1);
    expect(await stores[0].jobs.queue("race").depth()).toBe(3);
    await Promise.all(stores.map((store) => store.close()));
  });

  test("a database that does not exist is named", async () => {
    const DATABASE_URL = Object.assign(new URL(POSTGRES_URL ?? ""), { pathname: "footnote_absent" }).href;
    await expect(open({ DATABASE_URL })).rejects.toThrow("Create the database");
  });
});

describe.each(QUEUE_FORMS.filter((form) => form !== "embedded"))("%s", (form) => {
  test("work goes on after an outage, during which a job is refused and the process can stop", async () => {
    const env = await freshStore(form);
    const variable = env.REDIS_URL ? "REDIS_URL" : "DATABASE_URL";
    const { url, cut, mend } = await cable(env[variable]);
    const store = await open({ ...env, [variable]: url });
    const queue = store.jobs.queue("outage");
    const seen: unknown[] = [];
    const reachable = () => queue.depth().then(Number.isInteger, () => false);
    const lose = async () => {
      cut();
      await expect.poll(() => Promise.race([reachable(), new Promise((wake) => setTimeout(wake, 100))])).toBe(false);
    };
    await queue.work(async (data) => void seen.push(data));
    await queue.depth();

    await lose();
    await expect(queue.add({ n: 1 })).rejects.toThrow();
    await mend();
    await expect.poll(reachable).toBe(true);
    await queue.add({ n: 2 });
    await expect.poll(() => seen).toEqual([{ n: 2 }]);

    await lose();
    await store.close();
  });
});

test.runIf(QUEUE_FORMS.includes("postgres and redis"))("installations that share a Redis share no jobs", async () => {
  const [one, other] = [
    await open(await freshStore("postgres and redis")),
    await open(await freshStore("postgres and redis")),
  ];
  await one.jobs.queue("questions").add({});
  expect([await one.jobs.queue("questions").depth(), await other.jobs.queue("questions").depth()]).toEqual([1, 0]);
  await Promise.all([one.close(), other.close()]);
});
