import { stringify } from "yaml";
import type { Environment } from "../../src/config/load.ts";
import type { FakeFile, Said } from "../../test/fakes/fake-chat.ts";
import { fakeSlack } from "../../test/fakes/slack/fake-slack.ts";
import { folderWith } from "../../test/support/folders.ts";
import { type Serving, serving } from "../../test/support/serving.ts";
import { until } from "../../test/support/until.ts";
import { time } from "./measure.ts";
import { DEFAULTS } from "./product.ts";

export interface Mention {
  said: Said;
  acknowledgedMs: number;
  /** From the mention to the posted reply, by Slack's own timestamps. */
  repliedMs: number;
}

export interface Team {
  serve(env: Environment, ...args: string[]): Promise<Serving>;
  mention(text: string): Promise<Mention>;
  /** The bot's messages under a mention. */
  replies(mention: Mention): string[];
  /** Adds a file with /kb ingest, and gives the time until Slack had its acknowledgements. */
  upload(file: FakeFile): Promise<number>;
}

// Slack takes about one post a second in a channel.
const CHANNELS = 20;
const PATIENCE = { timeout: 600_000, interval: 50 };
const SETTINGS = { limits: { questionsPerHour: 0, dailyTokens: 0 }, quality: { samplePercent: 0 } };

/** A loopback Slack for the built `kb serve`. The servers that `work` starts are stopped afterwards. */
export async function withTeam<Result>(work: (team: Team) => Promise<Result>): Promise<Result> {
  const slack = await fakeSlack();
  const user = slack.addPerson("admin");
  const channels = Array.from({ length: CHANNELS }, () => slack.addChannel({ members: [user] }));
  const cwd = folderWith({ "kb.config.yaml": stringify(SETTINGS) });
  const servers: Serving[] = [];
  let mentions = 0;
  const nextChannel = (): string => channels[mentions++ % CHANNELS] as string;

  try {
    return await work({
      async serve(env, ...args) {
        const server = await serving(args, { cwd, env: { ...DEFAULTS, ...slack.env, PORT: "0", ...env } });
        servers.push(server);
        return server;
      },
      async mention(text) {
        const started = performance.now();
        const said = await slack.say({ user, channel: nextChannel(), text, mention: true });
        const acknowledgedMs = performance.now() - started;
        const reply = await until(() => slack.thread(said)[0], PATIENCE);
        return { said, acknowledgedMs, repliedMs: (Number(reply.id) - Number(said.id)) * 1000 };
      },
      replies: ({ said }) => slack.thread(said).map(({ text }) => text),
      upload: (file) => time(() => slack.command({ user, channel: nextChannel(), name: "ingest", files: [file] })),
    });
  } finally {
    await Promise.all(servers.map((server) => server.stop("SIGTERM")));
    await slack.close();
  }
}
