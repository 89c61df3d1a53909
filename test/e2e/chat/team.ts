import { afterAll, afterEach, beforeAll, expect, vi } from "vitest";
import { stringify } from "yaml";
import { OPERATOR } from "../../../src/access/audience.ts";
import { listDocuments } from "../../../src/ingest/documents.ts";
import { type Sql, sql } from "../../../src/store/database.ts";
import type { FakeChat, FakeFile, Invocation, Saying, Seen } from "../../fakes/fake-chat.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { folderWith } from "../../support/folders.ts";
import { freshStore } from "../../support/servers.ts";
import { type Serving, serving } from "../../support/serving.ts";

const WAIT = { timeout: 90_000, interval: 25 };

export const HANDBOOK = {
  name: "handbook.md",
  content: `# Handbook

## Holidays

Employees get 27 days of paid holiday each year.

Contractors get 10 days of paid holiday each year.

## Parking

The parking permit costs 40 euros a month.

## Laptops

Laptops are replaced every three years.
`,
};

export interface TeamOptions {
  env?: () => Record<string, string>;
  settings?: Record<string, unknown>;
  form?: Parameters<typeof freshStore>[0];
}

/**
 * For the tests of one `describe`: a loopback platform, and the built `kb serve` on it with the handbook loaded.
 * With TEST_SPLIT_ROLES set, that is a gateway and a worker on the test servers.
 */
export function useTeam<Chat extends FakeChat>(open: () => Promise<Chat>, options: TeamOptions = {}) {
  const isSplit = Boolean(process.env.TEST_SPLIT_ROLES);
  let servers: Serving[];
  let launch: (role: string) => Promise<Serving>;
  let store: Record<string, string>;

  const team = {
    chat: undefined as unknown as Chat,
    /** The same data, from this process. It reaches an embedded folder through the server. */
    app: undefined as unknown as TestApp,
    url: "",
    logs: () => servers.map(({ output }) => output.stderr).join(""),

    async start() {
      servers = await Promise.all((isSplit ? ["gateway", "worker"] : ["all"]).map((role) => launch(role)));
      team.url = servers[0]?.url ?? "";
      team.app = await testApp(store);
    },
    async stop(signal: NodeJS.Signals) {
      const [status] = await Promise.all(servers.map((server) => server.stop(signal)));
      await team.app.close();
      return status;
    },
    query: <Row>(statement: Sql) => team.app.db.query<Row>(statement),
    documents: async () => (await listDocuments(team.app.db, OPERATOR)).map(({ name }) => name),

    /** Waits until all that was recorded has been dealt with: after that, silence is final. */
    async settled() {
      await vi.waitUntil(
        async () =>
          (
            await team.query(
              sql`select from footnote.chat_events where not done union all select from footnote.announcements where content is not null`,
            )
          ).length === 0,
        WAIT,
      );
    },
    /** Says something, and gives it with the messages that the bot then added to its thread. */
    async say(saying: Saying) {
      const before = saying.under ? team.chat.thread(saying.under).map(({ id }) => id) : [];
      const said = await team.chat.say(saying);
      await team.settled();
      return { said, replies: team.chat.thread(said).filter(({ id }) => !before.includes(id)) };
    },
    /** Mentions the bot, and gives its one reply. */
    async ask(user: string, channel: string, text: string, more: Partial<Saying> = {}) {
      const { said, replies } = await team.say({ user, channel, text, mention: true, ...more });
      expect(replies).toHaveLength(1);
      return { ...(replies[0] as Seen), said };
    },
    /** Does something, and gives all that the person was then told in private, as one message. */
    async privately(user: string, act: () => Promise<void>) {
      const before = team.chat.whispers(user).length;
      await act();
      await team.settled();
      const told = team.chat.whispers(user).slice(before);
      return { ...(told[0] as Seen), text: told.map(({ text }) => text).join("\n"), told };
    },
    command: (user: string, channel: string, name: string, more: Pick<Invocation, "options" | "files"> = {}) =>
      team.privately(user, () => team.chat.command({ user, channel, name, ...more })),
    add: (user: string, channel: string, file: FakeFile, collection?: string) =>
      team.command(user, channel, "ingest", { files: [file], options: collection ? { collection } : {} }),
  };

  beforeAll(async () => {
    team.chat = await open();
    store = await freshStore(isSplit ? "postgres and redis" : (options.form ?? "embedded"));
    const cwd = folderWith({ "kb.config.yaml": stringify({ ...team.chat.settings, ...options.settings }) });
    const env = { ...store, ...team.chat.env, PORT: "0", KB_LOG_LEVEL: "info", ...options.env?.() };
    launch = (role) => serving(["--role", role], { cwd, env });
    await team.start();
    await team.app.add(HANDBOOK.name, HANDBOOK.content);
  });
  afterEach(() => expect(team.chat.violations.splice(0)).toEqual([]));
  afterAll(async () => {
    await team.stop("SIGKILL");
    await team.chat.close();
  });
  return team;
}
