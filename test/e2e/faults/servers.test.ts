import { connect } from "node:net";
import { Redis } from "ioredis";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { OPERATOR } from "../../../src/access/audience.ts";
import { createToken } from "../../../src/access/tokens.ts";
import { sql } from "../../../src/store/database.ts";
import type { Seen } from "../../fakes/fake-chat.ts";
import { webServer } from "../../fakes/web-server.ts";
import { folderWith } from "../../support/folders.ts";
import { kb } from "../../support/kb.ts";
import type { Serving } from "../../support/serving.ts";
import { HANDBOOK } from "../chat/team.ts";
import { type Asked, logOf, QUESTION, readinessOf, repliesTo, SHEET, useDeployment } from "./deployment.ts";
import { CAN_START_SERVERS, type OwnServers, ownServers } from "./own-servers.ts";

if (!CAN_START_SERVERS) console.warn("Faults of servers are not tested: .ci/install-servers installs what they need.");

it("refuses a split role on the embedded store", async () => {
  const { status, stderr } = await kb(["serve", "--role", "worker"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("The role worker needs DATABASE_URL")]);
});

describe.runIf(CAN_START_SERVERS)("a gateway and its workers", () => {
  let servers: OwnServers;
  let gateway: Serving;
  let worker: Serving;
  afterAll(() => servers.close());
  const site = useDeployment(async () => {
    servers = await ownServers();
    return { DATABASE_URL: servers.DATABASE_URL, REDIS_URL: servers.REDIS_URL };
  });
  beforeAll(async () => {
    [gateway, worker] = await Promise.all([site.start("gateway"), site.start("worker", { KB_CONCURRENCY: "1" })]);
    await site.loadHandbook();
  });

  const allShow = (state: object) =>
    expect.poll(() => Promise.all([gateway, worker].map(readinessOf))).toMatchObject([state, state]);
  const addSheet = (name: string) => site.mention(site.slack, "ingest", [{ ...SHEET, name }]);
  const replyTo = (asked: Asked | undefined) => repliesTo(asked as Asked)[0] as Seen;
  const votes = async () => (await site.query(sql`select from footnote.votes`)).length;
  let answered: Asked[];

  async function expectAddedOnce(name: string, adding: Asked) {
    expect(repliesTo(adding)).toMatchObject([{ text: expect.stringMatching(/added/i) }]);
    const tables = sql`select row_count::int as rows from footnote.tables t join footnote.documents d on d.id = document_id`;
    expect(await site.query(sql`${tables} where d.name = ${name}`)).toEqual([{ rows: 2 }]);
  }

  it("share the work, and log each question under one id", async () => {
    answered = await site.mentionOnBoth();
    await site.expectOneAnswerEach(answered);

    expect([site.slack.server.connections(), site.discord.server.gateway.connections()]).toEqual([1, 1]);
    expect(await readinessOf(worker)).toEqual({ status: 200, started: true, database: true, queue: true });
    expect(await readinessOf(gateway)).toMatchObject({ status: 200, slack: true, discord: true });
    const answers = await site.query<{ id: string }>(sql`select id from footnote.answers`);
    expect(answers).toHaveLength(2);
    for (const { id } of answers) {
      const [before, after] = [gateway, worker].map((one) => logOf(one).filter((line) => line.id === id));
      expect(before).toMatchObject([{ msg: "received" }]);
      expect(after).toMatchObject([{ msg: "answered", status: "verified" }, { msg: "handled" }]);
    }
  });

  it("answer a question while every place for files is taken", async () => {
    const describing = site.hold("describe_table");
    await Promise.all([addSheet("one.csv"), addSheet("two.csv"), site.mention(site.slack, QUESTION, [SHEET])]);
    await describing.reached(3);
    const asked = await site.mention(site.slack);
    await expect.poll(() => repliesTo(asked)).toHaveLength(1);
    describing.release();
    await site.settled();
  });

  it("lose nothing when Postgres crashes under running work", async () => {
    const [drafting, describing] = [site.hold("draft"), site.hold("describe_table")];
    const [running, adding] = [await site.mentionOnBoth(), await addSheet("outage.csv")];
    await Promise.all([drafting.reached(2), describing.reached(1)]);

    await servers.postgres.crash();
    await allShow({ status: 503, database: false });
    drafting.release();
    describing.release();
    // Discord sends an event once, whether or not it can be recorded.
    const meanwhile = await site.mention(site.discord);
    await site.discord.react(site.discord.addPerson(), replyTo(answered[1]), "👍");
    await expect.poll(() => logOf(worker).filter(({ msg }) => msg === "failed").length).toBeGreaterThanOrEqual(3);

    await servers.postgres.start();
    await allShow({ status: 200 });
    await expect.poll(votes).toBe(1);
    await site.expectOneAnswerEach([...running, meanwhile]);
    await expectAddedOnce("outage.csv", adding);
  });

  it("build the queue and the schedules again when Redis loses its data", async () => {
    async function schedules() {
      const redis = new Redis(servers.REDIS_URL);
      return (await redis.keys("*:repeat").finally(() => redis.disconnect())).map((key) => key.split(":")[1]).sort();
    }
    const before = await schedules();
    expect(before).toEqual(expect.arrayContaining(["embedding", "housekeeping", "quality", "quality-slow", "sources"]));
    const drafting = site.hold("draft");
    const runningAndWaiting = [...(await site.mentionOnBoth()), ...(await site.mentionOnBoth())];
    await drafting.reached(2);

    await servers.redis.crash();
    await allShow({ status: 503, database: true, queue: false });
    const meanwhile = await site.mentionOnBoth();
    await site.slack.click(site.slack.addPerson(), replyTo(answered[0]), "👎");
    drafting.release();
    await site.query(sql`delete from footnote.judgements`);

    await servers.redis.start();
    await allShow({ status: 200 });
    await site.expectOneAnswerEach([...runningAndWaiting, ...meanwhile]);
    expect(await votes()).toBe(2);
    await expect.poll(schedules).toEqual(before);
    await expect.poll(() => site.query(sql`select from footnote.judgements where scores is not null`)).not.toEqual([]);
  });

  it("take over from a worker that is killed during an answer, a post, a private reply and an ingestion", async () => {
    const asker = site.slack.addPerson();
    const posting = site.discord.stallNextPost({ arrives: true });
    const posted = await site.mention(site.discord);
    await posting;
    const [drafting, describing] = [site.hold("draft"), site.hold("describe_table")];
    const [running, adding] = [await site.mention(site.slack, QUESTION, [HANDBOOK]), await addSheet("killed.csv")];
    const whispering = new Promise<void>((came) => {
      site.slack.server.faults.stallResponse = came;
    });
    await site.slack.command({ user: asker, channel: site.slack.addChannel(), name: "status" });
    await Promise.all([drafting.reached(1), describing.reached(1), whispering]);
    const waiting = await site.mention(site.discord);

    await worker.stop("SIGKILL");
    await site.discord.react(site.discord.addPerson(), replyTo(posted), "👍");
    drafting.release();
    describing.release();
    expect(await site.documents()).not.toContain("killed.csv");

    // This one can't speak on Discord, and leaves that to the other.
    const [slackOnly, other] = await Promise.all([site.start("worker", { DISCORD_TOKEN: "" }), site.start("worker")]);
    worker = other;
    await site.expectOneAnswerEach([posted, running, waiting]);
    expect(await votes()).toBe(3);
    await expectAddedOnce("killed.csv", adding);
    expect(logOf(slackOnly).filter(({ msg }) => msg === "failed")).toEqual([]);
    expect(await slackOnly.stop("SIGTERM")).toBe(0);

    const [reply, note] = site.slack.whispers(asker) as [Seen, Seen];
    expect([reply.text, note.text]).toEqual([expect.stringMatching(/Knowledge/), expect.stringMatching(/interrupted/)]);
    await site.slack.click(asker, note, "Run it again");
    await site.settled();
    expect(site.slack.whispers(asker).slice(2)).toMatchObject([{ text: expect.stringMatching(/Knowledge/) }]);
  });

  it("each finish their running work on SIGTERM, even with Redis down and a connection left open", async () => {
    const { token } = await createToken(
      site.app.db,
      { id: "operator", name: "Operator", audience: OPERATOR },
      { name: "test" },
    );
    const drafting = site.hold("draft");
    const running = await site.mentionOnBoth();
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    const body = JSON.stringify({ question: QUESTION });
    const request = fetch(`${gateway.url}/api/v1/ask`, { method: "POST", headers, body });
    await drafting.reached(3);

    connect(Number(new URL(gateway.url).port), "127.0.0.1").on("error", () => {});
    await servers.redis.crash();
    const exits = Promise.all([gateway, worker].map((one) => one.stop("SIGTERM")));
    await expect.poll(() => [gateway, worker].every((one) => one.output.stderr.includes('"stopping"'))).toBe(true);
    drafting.release();
    const { answerId, status } = await (await request).json();
    expect(status).toBe("verified");
    expect(await exits).toEqual([0, 0]);
    await site.expectOneAnswerEach(running);
    expect(logOf(gateway)).toContainEqual(expect.objectContaining({ id: answerId, msg: "answered", surface: "api" }));
  });
});

describe.runIf(CAN_START_SERVERS)("with its jobs in Postgres, a server", () => {
  let servers: OwnServers;
  afterAll(() => servers.close());
  const site = useDeployment(async () => {
    servers = await ownServers();
    return { DATABASE_URL: servers.DATABASE_URL };
  });

  const hub = webServer();
  let server: Serving;

  it("fetches its reranker when it starts", async () => {
    const HF_ENDPOINT = hub.settings().wikipediaUrl;
    server = await site.start("all", { KB_RERANKER: "local", KB_CACHE_DIR: folderWith(), HF_ENDPOINT });
    await expect.poll(() => hub.requests[0]?.url.pathname).toContain("ms-marco");
  });

  it("goes on after Postgres crashes", async () => {
    await site.loadHandbook();
    const drafting = site.hold("draft");
    const running = await site.mentionOnBoth();
    await drafting.reached(2);

    await servers.postgres.crash();
    await expect.poll(() => readinessOf(server)).toMatchObject({ status: 503, database: false, queue: false });
    drafting.release();
    await servers.postgres.start();
    await expect.poll(() => readinessOf(server)).toMatchObject({ status: 200 });
    await site.expectOneAnswerEach([...running, ...(await site.mentionOnBoth())]);
    expect(await server.stop("SIGTERM")).toBe(0);
  });
});
