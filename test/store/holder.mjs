// A process that keeps a store open, and does what each line of its standard input says.
import { createInterface } from "node:readline";
import { parseConfig } from "../../dist/src/config/load.js";
import { createLogger } from "../../dist/src/runtime/log.js";
import { createNotices } from "../../dist/src/runtime/notices.js";
import { raw } from "../../dist/src/store/database.js";
import { openStore } from "../../dist/src/store/store.js";

const store = await openStore(parseConfig({}, process.env, "/"), {
  resident: process.argv.includes("resident"),
  log: createLogger("silent"),
  notices: createNotices(console.error),
});
const forever = new Promise(() => {});
const begun = (start) => new Promise((resolve) => void start(resolve));

const ORDERS = {
  commit: (statement) => store.db.query(raw(statement)),
  begin: (statement) =>
    begun((resolve) =>
      store.db.transaction(async (tx) => {
        resolve(await tx.query(raw(statement)));
        await forever;
      }),
    ),
  work: (queue) =>
    begun((resolve) =>
      store.jobs.queue(queue).work(async () => {
        resolve();
        await forever;
      }),
    ),
};

console.log("open");
for await (const line of createInterface({ input: process.stdin })) {
  const [order, argument] = JSON.parse(line);
  await ORDERS[order](argument);
  console.log("done");
}
await store.close();
