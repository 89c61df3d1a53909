import { z } from "zod";
import {
  choice,
  count,
  flag,
  httpUrl,
  list,
  origin,
  PROVIDERS,
  positive,
  section,
  text,
  token,
  url,
} from "./fields.ts";
import { HALLUCINATION_SECTION } from "./hallucination.ts";
import { QUALITY_SECTIONS } from "./quality.ts";

export { PROVIDERS };
export type Provider = (typeof PROVIDERS)[number];

export const configSchema = section({
  bot: section({
    name: text.default("Footnote"),
    /** What the documents are about, in a few words. */
    domain: text.optional(),
  }),
  store: section({
    dataDir: text.default(".footnote"),
    cacheDir: text.optional(),
    databaseUrl: url(/^postgres(ql)?$/, "postgresql://user:password@host:5432/postgres"),
    redisUrl: url(/^rediss?$/, "redis://host:6379"),
    supabaseUrl: url(/^https?$/, "https://abcdefgh.supabase.co"),
  }),
  llm: section({
    provider: choice(PROVIDERS).optional(),
    model: text.optional(),
    baseUrl: httpUrl,
    // Node's fetch gives up on a reply after 300 s, whatever it is told.
    timeoutSeconds: positive.pipe(z.number().max(300)).default(60),
    /** Prices of a million tokens. With both, each answer records its cost. */
    inputPrice: positive.optional(),
    outputPrice: positive.optional(),
  }),
  embeddings: section({
    provider: choice(["local", "openai", "compatible", "none"]).default("local"),
    model: text.optional(),
    baseUrl: httpUrl,
  }),
  reranker: section({
    provider: choice(["local", "none"]).default("local"),
    model: text.optional(),
  }),
  localModels: section({
    hubUrl: httpUrl,
    threads: count.optional(),
  }),
  answers: section({
    verification: choice(["strict", "lenient"]).default("strict"),
  }),
  web: section({
    wikipediaUrl: httpUrl,
    semanticScholarUrl: httpUrl,
    factCheckUrl: httpUrl,
    /** An address or URL at which Wikipedia can reach whoever runs the bot. */
    contact: text.optional(),
  }),
  files: section({
    maxMegabytes: positive.default(250),
    readSeconds: positive.default(300),
    readMegabytes: positive.default(2048),
  }),
  tables: section({
    maxRows: count.default(200),
    querySeconds: positive.default(10),
  }),
  sources: section({
    syncMinutes: positive.default(360),
    /** Hosts on a private network that may be fetched all the same. */
    allowedHosts: list,
  }),
  ...QUALITY_SECTIONS,
  hallucination: HALLUCINATION_SECTION,
  access: section({
    admins: list,
    reviewers: list,
    sessionHours: positive.default(168),
    /** The platforms whose own sign-in the console offers, through Supabase Auth. */
    signInWith: list.pipe(
      z.array(
        z
          .string()
          .toLowerCase()
          .pipe(z.enum(["slack", "discord"], "must be slack or discord")),
      ),
    ),
  }),
  limits: section({
    questionsPerHour: count.default(60),
    filesPerDay: count.default(200),
    dailyTokens: count.default(5_000_000),
    dailyCost: positive.optional(),
  }),
  slack: section({ apiUrl: httpUrl }),
  discord: section({
    guildIds: list,
    /** Whoever holds one of these is a guest. The id of @everyone, which is the server's, makes the public guests. */
    guestRoleIds: list,
    /** When given, whoever holds none of these roles is a guest. */
    memberRoleIds: list,
    apiUrl: httpUrl,
    /** Whether to ask for the privileged intent. By default, if the application has it. */
    messageContent: flag.optional(),
  }),
  serve: section({
    role: choice(["all", "gateway", "worker"]).default("all"),
    /** How many questions from each platform one process answers at once. */
    concurrency: count.pipe(z.number().min(1, "must be at least 1")).default(16),
  }),
  http: section({
    host: text.default("127.0.0.1"),
    port: count.pipe(z.number().max(65_535, "must be a port, at most 65535")).default(3000),
    /** Where people reach the console, for links. */
    publicUrl: origin("https://footnote.example.com"),
  }),
  log: section({ level: choice(["debug", "info", "warn", "error", "silent"]).optional() }),
  /** Read from the environment only, so that the configuration file can be shared. */
  secrets: section({
    openai: text.optional(),
    anthropic: text.optional(),
    gemini: text.optional(),
    compatible: text.optional(),
    embeddings: text.optional(),
    semanticScholar: text.optional(),
    factCheck: text.optional(),
    supabase: text.optional(),
    slackBotToken: token("xoxb-", "the app's OAuth & Permissions page"),
    slackAppToken: token("xapp-", "App-Level Tokens on the app's Basic Information page"),
    slackSigningSecret: text.optional(),
    discordToken: text.optional(),
    alertWebhook: text.optional(),
  }),
});

export type Settings = z.output<typeof configSchema>;

export interface Config extends Settings {
  store: Settings["store"] & { cacheDir: string };
  llm: Settings["llm"] & { provider: Provider };
}
