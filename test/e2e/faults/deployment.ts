import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { stringify } from "yaml";
import { OPERATOR } from "../../../src/access/audience.ts";
import type { Environment } from "../../../src/config/load.ts";
import { listDocuments } from "../../../src/ingest/documents.ts";
import { type Sql, sql } from "../../../src/store/database.ts";
import { type FakeDiscord, fakeDiscord } from "../../fakes/discord/fake-discord.ts";
import type { FakeChat, FakeFile, Said, Seen } from "../../fakes/fake-chat.ts";
import { type ModelRequest, type ModelServer, modelServer } from "../../fakes/model-server.ts";
import { fakeSlack } from "../../fakes/slack/fake-slack.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { answerWith, drafts } from "../../support/drafts.ts";
import { folderWith } from "../../support/folders.ts";
import { type Serving, serving } from "../../support/serving.ts";
import { HANDBOOK } from "../chat/team.ts";

export const QUESTION = "What does the parking permit cost?";
export const SHEET = { name: "fleet.csv", content: "bicycle,price\nHeron,900\nPlover,1200\n" };

const CLAIMS = [{ text: "The parking permit costs 40 euros a month." }];
const SCRIPTS = { draft: drafts(CLAIMS), describe_table: () => ({ summary: "One row is a bicycle.", columns: [] }) };

export interface Asked {
  chat: FakeChat;
  said: Said;
}

export const repliesTo = ({ chat, said }: Asked): Seen[] => chat.thread(said);

export const readinessOf = async ({ url }: Serving) => {
  const response = await fetch(`${url}/readyz`);
  return { status: response.status, ...(await response.json()).checks };
};

export const logOf = ({ output }: Serving) =>
  output.stderr.split("\n").flatMap((line) => (line.startsWith("{") ? [JSON.parse(line)] : []));

/** For one `describe`: both loopback platforms, a scripted model, and `kb serve` processes on a store with the handbook. */
export function useDeployment(openStore: () => Promise<Environment>, settings: object = {}) {
  const processes: Serving[] = [];
  const starts: Promise<unknown>[] = [];
  let store: Environment;
  let env: Environment;
  let cwd: string;

  const site = {
    slack: undefined as unknown as Awaited<ReturnType<typeof fakeSlack>>,
    discord: undefined as unknown as FakeDiscord,
    model: undefined as unknown as ModelServer,
    /** The same data, from this process. */
    app: undefined as unknown as TestApp,

    start(role: string, more: Environment = {}) {
      const started = serving([], { cwd, env: { ...env, KB_ROLE: role, ...more } });
      starts.push(started.then((up) => processes.push(up)).catch(() => {}));
      return started;
    },
    /** Comes after the first start, so that an embedded folder is the server's. */
    async loadHandbook() {
      site.app = await testApp(store);
      await site.app.add(HANDBOOK.name, HANDBOOK.content);
    },
    query: <Row>(statement: Sql) => site.app.db.query<Row>(statement),
    documents: async () => (await listDocuments(site.app.db, OPERATOR)).map(({ name }) => name),
    unfinished: async () => (await site.query(sql`select from footnote.chat_events where not done`)).length,
    /** Waits until all that was recorded has been dealt with: after that, silence is final. */
    settled: () => expect.poll(site.unfinished).toBe(0),

    async mention(chat: FakeChat, text = QUESTION, files?: FakeFile[]): Promise<Asked> {
      const said = await chat.say({ user: chat.addPerson(), channel: chat.addChannel(), text, mention: true, files });
      return { chat, said };
    },
    mentionOnBoth: () => Promise.all([site.mention(site.slack), site.mention(site.discord)]),
    async expectOneAnswerEach(questions: Asked[]) {
      await expect.poll(() => questions.every((asked) => repliesTo(asked).length > 0)).toBe(true);
      await site.settled();
      for (const asked of questions) {
        expect(repliesTo(asked)).toMatchObject([{ text: expect.stringContaining("40 euros") }]);
        await expect.poll(() => asked.chat.busyStates(asked.said).at(-1)).not.toBe(true);
      }
    },
    /** Has the model keep these requests waiting, so that a fault finds an answer or an ingestion half done. */
    hold(task: keyof typeof SCRIPTS) {
      let [held, release] = [0, () => {}];
      const released = new Promise<void>((resolve) => {
        release = resolve;
      });
      site.model.on(task, async (request: ModelRequest) => {
        held++;
        await released;
        return SCRIPTS[task](request);
      });
      return { reached: (count: number) => expect.poll(() => held).toBe(count), release };
    },
  };

  beforeAll(async () => {
    store = await openStore();
    [site.slack, site.discord, site.model] = await Promise.all([fakeSlack(), fakeDiscord(), modelServer()]);
    const quality = { judgeProvider: "none", samplePercent: 100 };
    cwd = folderWith({ "kb.config.yaml": stringify({ ...site.discord.settings, quality, ...settings }) });
    env = { ...store, ...site.slack.env, ...site.discord.env, ...site.model.env(), PORT: "0", KB_LOG_LEVEL: "" };
  });
  beforeEach(({ onTestFailed }) => {
    const seen = processes.map(({ output }) => output.stderr.length);
    onTestFailed(() => {
      for (const [i, { output }] of processes.entries()) console.log(`Process ${i}:\n${output.stderr.slice(seen[i])}`);
    });
    site.model.reset();
    answerWith(site.model, CLAIMS);
    site.model.on("describe_table", SCRIPTS.describe_table);
  });
  afterEach(() => expect([site.slack, site.discord].flatMap(({ violations }) => violations.splice(0))).toEqual([]));
  afterAll(async () => {
    await Promise.all([site.app?.close(), ...starts]);
    await Promise.all(processes.map((started) => started.stop("SIGKILL")));
    await Promise.all([site.slack.close(), site.discord.close(), site.model.close()]);
  });
  return site;
}
