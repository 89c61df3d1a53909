// One process on the embedded store, while the platforms and the model's provider fail.
import { beforeAll, describe, expect, it } from "vitest";
import { sql } from "../../../src/store/database.ts";
import type { Seen } from "../../fakes/fake-chat.ts";
import { API_KEY, type ModelRequest, reply } from "../../fakes/model-server.ts";
import { freshStore } from "../../support/servers.ts";
import type { Serving } from "../../support/serving.ts";
import { logOf, QUESTION, readinessOf, repliesTo, useDeployment } from "./deployment.ts";

describe("a server", () => {
  let server: Serving;
  const site = useDeployment(() => freshStore("embedded"), { llm: { timeoutSeconds: 2 } });
  beforeAll(async () => {
    server = await site.start("all");
    await site.loadHandbook();
  });
  const linesOf = (msg: string) => logOf(server).filter((line) => line.msg === msg);

  it.each([
    ["429", reply.status(429), /rate or spending limit/],
    ["500", reply.status(500), /having trouble/],
    ["nothing", reply.hang(), /did not reply/],
  ])("quotes, once, when the provider returns %s", async (_what, script, reason) => {
    site.model.on("draft", script);
    const questions = await site.mentionOnBoth();
    await site.expectOneAnswerEach(questions);
    for (const asked of questions) expect(repliesTo(asked)[0]?.text).toContain("Quoted from the sources");
    expect(linesOf("model failed; quoting instead").at(-1).reason).toMatch(reason);
    expect(await readinessOf(server)).toMatchObject({ status: 200 });
  });

  it("says that it is not ready while its connections are down, and answers what was asked around that", async () => {
    const before = await site.mentionOnBoth();
    site.slack.server.faults.down.add("apps.connections.open");
    site.slack.server.calls.length = 0;
    const back = Promise.all([site.slack.dropConnection(), site.discord.dropConnection()]);
    const meanwhile = site.mention(site.discord);
    await expect.poll(() => readinessOf(server), { interval: 10 }).toMatchObject({ status: 503, slack: false });
    await expect.poll(() => site.slack.server.calls).toContain("apps.connections.open");
    site.slack.server.faults.down.clear();

    await back;
    await expect.poll(() => readinessOf(server)).toMatchObject({ status: 200 });
    await site.expectOneAnswerEach([...before, await meanwhile, ...(await site.mentionOnBoth())]);
    expect(linesOf("disconnected")).toMatchObject([{ from: "discord" }]);
  });

  it("doesn't count an outage of Slack against a question or a vote", async () => {
    const first = await site.mention(site.slack);
    await site.settled();
    site.slack.server.faults.down.add("users.info");
    const asked = await site.mention(site.slack);
    await site.slack.click(site.slack.addPerson(), repliesTo(first)[0] as Seen, "👍");
    const attempts = sql`select attempts from footnote.chat_events where not done and turns > 1`;
    await expect.poll(() => site.query(attempts)).toEqual([{ attempts: 0 }, { attempts: 0 }]);
    site.slack.server.faults.down.clear();
    await site.query(sql`update footnote.chat_events set due_at = now() where not done and attempts = 0`);

    await site.expectOneAnswerEach([asked]);
    expect(await site.query(sql`select vote from footnote.votes`)).toEqual([{ vote: "up" }]);
  });

  it("tells the asker in a DM when their thread has taken nothing for long", async () => {
    const [user, channel] = [site.slack.addPerson(), site.slack.addChannel()];
    site.slack.server.faults.down.add("chat.postMessage");
    const failures = linesOf("failed").length;
    await site.slack.say({ user, channel, text: QUESTION, mention: true });
    await expect.poll(() => linesOf("failed").length).toBeGreaterThan(failures);
    await site.query(sql`update footnote.chat_events set attempts = 20 where not done`);
    site.slack.server.faults.down.clear();
    await site.settled();
    expect(site.slack.whispers(user)).toMatchObject([{ text: expect.stringContaining("Please try again") }]);
  });

  it("reads a Slack thread once to rewrite a reply", async () => {
    const asked = await site.mention(site.slack);
    await site.settled();
    site.slack.server.calls.length = 0;
    await site.slack.edit(asked.said, "How much is the parking permit?");
    await site.expectOneAnswerEach([asked]);
    const calls = site.slack.server.calls.filter((name) => /^(conversations.replies|chat\.)/.test(name));
    expect(calls).toEqual(["conversations.replies", "chat.update"]);
  });

  it("logs no secret, question or document text, whatever fails and quotes it", async () => {
    const question = "What does the zanzibar parking permit cost?";
    await site.app.add("permits.md", "The zanzibar parking permit costs 40 euros at the quagga desk.");
    site.model.on("draft", ({ prompt }: ModelRequest) => reply.status(400, { message: `${API_KEY} ${prompt}` }));
    // Postgres quotes the text that it can't read as a number.
    await site.query(sql`alter table footnote.answers add constraint quotes check (outcome::text::int > 0) not valid`);
    const questions = [await site.mention(site.slack, question), await site.mention(site.discord, question)];
    await expect.poll(() => linesOf("not answered").length).toBeGreaterThanOrEqual(2);
    await site.query(sql`alter table footnote.answers drop constraint quotes`);
    await site.expectOneAnswerEach(questions);
    expect(questions.flatMap(repliesTo).map(({ text }) => text.includes("quagga"))).toEqual([true, true]);

    // Here the chat libraries are handed such an error, and report it in their own words.
    const quotes = sql`check (event ->> 'text' not like '%zanzibar%' or (event ->> 'text')::int > 0) not valid`;
    await site.query(sql`alter table footnote.chat_events add constraint quotes ${quotes}`);
    void site.mention(site.slack, question);
    const held = site.mention(site.discord, question);
    await expect
      .poll(() => [linesOf("event not recorded"), linesOf("event not recorded yet")].every((lines) => lines.length))
      .toBe(true);
    await site.query(sql`alter table footnote.chat_events drop constraint quotes`);
    await site.expectOneAnswerEach([await held]);

    expect(linesOf("not answered")[0]).toMatchObject({ id: expect.any(String), err: { code: "22P02" } });
    const tokens = [site.slack.env.SLACK_BOT_TOKEN, site.slack.env.SLACK_APP_TOKEN, site.discord.env.DISCORD_TOKEN];
    for (const marker of ["zanzibar", "quagga", "parking", "euros", API_KEY, ...tokens])
      expect(server.output.stderr + server.output.stdout).not.toContain(marker);
  });

  it("stops on SIGTERM while Slack can't be reached", async () => {
    site.slack.server.faults.down.add("apps.connections.open");
    void site.slack.dropConnection();
    await expect.poll(() => readinessOf(server)).toMatchObject({ slack: false });
    expect(await server.stop("SIGTERM")).toBe(0);
  });
});
