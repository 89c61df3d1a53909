import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import type { Config } from "../../src/config/schema.ts";
import { packagePath } from "../../src/runtime/package.ts";
import { addFiles } from "./add-files.ts";
import { chat } from "./chat/chat.ts";
import { withApp } from "./command.ts";
import { inRole } from "./commands/serve.ts";
import { hang } from "./layout.ts";
import { serve } from "./serve.ts";
import type { Terminal } from "./terminal.ts";

export const EXAMPLE_QUESTIONS = [
  "How many vacation days do full-time employees get?",
  "How much can I spend on a hotel per night?",
  "What should I do if I lose my laptop?",
  "What is the total revenue by region?",
];

const PARENT_POLL_MS = 500;

const ABOUT_EXAMPLES =
  "No Slack or Discord token is set, so this is a trial on an invented company, Larkspur Cycles, kept apart from " +
  "your own documents. For those, use `npx kb ingest PATH` and `npx kb chat`. To connect a bot, use `npx kb init`.";

export async function start(config: Config, terminal: Terminal): Promise<void> {
  if (process.env.npm_lifecycle_event === "start") stopWithParent();
  if (config.secrets.slackBotToken || config.secrets.discordToken) {
    return withApp(terminal, (app) => serve(app, terminal), { config: inRole(config), resident: true });
  }
  terminal.say(`${hang("", ABOUT_EXAMPLES)}\n`);
  const interactive = Boolean(process.stdin.isTTY);
  const trial = interactive ? await besideChat(examplesConfig(config)) : examplesConfig(config);
  await withApp(
    terminal,
    async (app) => {
      await addFiles([packagePath("examples")], "team", app, terminal);
      terminal.say("");
      if (interactive)
        return serve(app, terminal, { trial: true, beside: () => chat(app, terminal, EXAMPLE_QUESTIONS) });
      const commands = EXAMPLE_QUESTIONS.map((text) => `  KB_DATA_DIR="${trial.store.dataDir}" npx kb ask "${text}"`);
      terminal.say(["There is no terminal to chat in. From another one, try:", ...commands, ""].join("\n"));
      await serve(app, terminal, { trial: true });
    },
    { config: trial, resident: true },
  );
}

/** npm passes a signal only to the shell that it started, which would die and leave the server running. */
function stopWithParent(): void {
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.emit("SIGTERM"), PARENT_POLL_MS).unref();
}

/** The same models over a store of its own, so that an invented document never answers a real question. */
function examplesConfig(config: Config): Config {
  const { dataDir, cacheDir } = config.store;
  return {
    ...config,
    bot: { ...config.bot, domain: "Larkspur Cycles, a maker of bicycles" },
    serve: { ...config.serve, role: "all" },
    store: { dataDir: join(dataDir, "examples"), cacheDir },
  };
}

/** Routine logs would break into the chat, and a port that is taken is no reason to go without it. */
async function besideChat(config: Config): Promise<Config> {
  const { http, log } = config;
  const probe = createServer();
  const isFree = await once(probe.listen(http.port, http.host), "listening").then(
    () => true,
    () => false,
  );
  if (isFree) await once(probe.close(), "close");
  return {
    ...config,
    http: { ...http, port: isFree ? http.port : 0 },
    log: { ...log, level: log.level ?? "warn" },
  };
}
