import { expect, it, onTestFinished } from "vitest";
import { ensureCollection } from "../../src/access/collections.ts";
import { forgetAttachments } from "../../src/bot/housekeeping.ts";
import { sql } from "../../src/store/database.ts";
import { testApp } from "../support/app.ts";

it("forgets the attachments of threads that have been quiet for a month, and nothing else", async () => {
  const app = await testApp();
  onTestFinished(app.close);
  await app.add("public.txt", "For everyone.", { collection: "public" });
  for (const [thread, days] of [
    ["slack:C1/old", 31],
    ["slack:C1/new", 29],
  ] as const) {
    await ensureCollection(app.db, { name: thread, visibility: "thread", places: [thread] });
    await app.add(`${days}.txt`, `Attached ${days} days ago.`, { collection: thread });
    await app.db.query(sql`
      insert into footnote.chat_events (key, platform, queue, conversation, event, received_at)
      values (${thread}, 'slack', 'questions', ${thread}, '{}', now() - make_interval(days => ${days}))`);
  }
  await forgetAttachments(app);
  expect(await app.db.query(sql`select name from footnote.documents order by name`)).toEqual([
    { name: "29.txt" },
    { name: "public.txt" },
  ]);
});
