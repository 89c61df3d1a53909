import { z } from "zod";

// Every value may arrive as a string from the environment, or as a bare number from YAML.
const text = z.union([z.string(), z.number().transform(String)], "must be text").pipe(z.string().trim().min(1));
const number = z.union([z.number(), z.string().trim().min(1).transform(Number).pipe(z.number())], "must be a number");
const count = number.pipe(z.int("must be a whole number").nonnegative("must not be negative"));
const positive = number.pipe(z.number().positive("must be more than 0"));
const flag = z.union([z.boolean(), z.stringbool()], "must be true or false");
const list = z
  .union([z.array(text), text.transform((value) => value.split(/[\s,;]+/).filter(Boolean))], "must be a list")
  .default([]);

function choice<const Values extends readonly [string, ...string[]]>(values: Values): z.ZodType<Values[number]> {
  return text.transform((value) => value.toLowerCase()).pipe(z.enum(values, `must be one of ${values.join(", ")}`));
}

function url(protocol: RegExp, example: string): z.ZodOptional<z.ZodType<string>> {
  return text.pipe(z.url({ protocol, error: `must be a URL such as ${example}` })).optional();
}

function token(prefix: string, source: string): z.ZodOptional<z.ZodType<string>> {
  return text
    .pipe(z.string().startsWith(prefix, `must be the token that starts with ${prefix}, from ${source}`))
    .optional();
}

const httpUrl = url(/^https?$/, "http://localhost:11434/v1");

/** A group of settings, any of which may be left out. A name that it doesn't know is a mistake. */
function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  return z.preprocess((value) => value ?? {}, z.strictObject(shape, "must be a group of settings"));
}

export const PROVIDERS = ["none", "openai", "anthropic", "gemini", "compatible"] as const;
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
    timeoutSeconds: positive.default(60),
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
  access: section({ admins: list, reviewers: list }),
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
    apiUrl: httpUrl,
    /** Whether to ask for the privileged intent. By default, if the application has it. */
    messageContent: flag.optional(),
  }),
  http: section({
    host: text.default("127.0.0.1"),
    port: count.pipe(z.number().max(65_535, "must be a port, at most 65535")).default(3000),
  }),
  log: section({ level: choice(["debug", "info", "warn", "error", "silent"]).default("info") }),
  /** Read from the environment only, so that the configuration file can be shared. */
  secrets: section({
    openai: text.optional(),
    anthropic: text.optional(),
    gemini: text.optional(),
    compatible: text.optional(),
    embeddings: text.optional(),
    semanticScholar: text.optional(),
    supabase: text.optional(),
    slackBotToken: token("xoxb-", "the app's OAuth & Permissions page"),
    slackAppToken: token("xapp-", "App-Level Tokens on the app's Basic Information page"),
    slackSigningSecret: text.optional(),
    discordToken: text.optional(),
  }),
});

export type Settings = z.output<typeof configSchema>;

export interface Config extends Settings {
  store: Settings["store"] & { cacheDir: string };
  llm: Settings["llm"] & { provider: Provider };
}
