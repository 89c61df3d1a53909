import { createInterface } from "node:readline";
import colors from "picocolors";
import { OPERATOR } from "../../../src/access/audience.ts";
import { answer } from "../../../src/answer/answer.ts";
import { setUp } from "../../../src/answer/variants/set-up.ts";
import { answerJson } from "../../../src/answer/wire.ts";
import type { App } from "../../../src/app.ts";
import { messageOf } from "../../../src/errors.ts";
import { listDocuments } from "../../../src/ingest/documents.ts";
import { clean, plural } from "../../../src/text/clean.ts";
import { hang } from "../layout.ts";
import { showAnswer } from "../show-answer.ts";
import type { Terminal } from "../terminal.ts";
import { type Conversation, completeCommand, describeModel, isCommand, runCommand } from "./commands.ts";

const REMEMBERED_TURNS = 12;

/** Answers each line of standard input until it ends, or says /quit. */
export async function chat(app: App, terminal: Terminal, suggestions: string[] = []): Promise<void> {
  const conversation: Conversation = { configured: app, app, terminal, history: [], last: undefined, ended: false };
  const interactive = process.stdin.isTTY && !terminal.json;
  if (interactive) terminal.say(await greeting(app, suggestions));

  const input = createInterface({
    input: process.stdin,
    output: interactive ? process.stderr : undefined,
    prompt: colors.bold(colors.cyan("> ")),
    history: [...suggestions],
    completer: completeCommand,
  });
  let busy = false;
  let closed = false;
  input.on("close", () => {
    closed = true;
  });
  input.on("SIGINT", () => {
    input.close();
    // The terminal is in raw mode, so the signal that stops a long task must be raised here.
    if (busy) process.kill(process.pid, "SIGINT");
  });
  const prompt = (): void => {
    if (!terminal.json) terminal.say("");
    if (interactive && !closed) input.prompt(true);
  };

  if (interactive) prompt();
  for await (const line of input) {
    busy = true;
    await respond(clean(line).trim(), conversation).catch((error) => {
      // A slip at the keyboard is no reason for the whole command to fail.
      if (interactive) terminal.say(colors.red(hang("", clean(messageOf(error)))));
      else terminal.fail(error, { input: line });
    });
    busy = false;
    if (conversation.ended) break;
    prompt();
  }
  input.close();
  if (interactive && !conversation.ended) terminal.say("");
}

async function respond(text: string, conversation: Conversation): Promise<void> {
  if (!text) return;
  if (isCommand(text)) return runCommand(text, conversation);

  const { app, variant, terminal, history } = conversation;
  terminal.wait("Looking");
  const result = await answer({ text, history, audience: OPERATOR, origin: { surface: "chat" } }, app, { variant });
  terminal.print(answerJson(result), () => showAnswer(result));
  conversation.last = result;
  history.push({ role: "user", content: text }, { role: "assistant", content: result.outcome.text });
  conversation.history = history.slice(-REMEMBERED_TURNS);
}

async function greeting(app: App, suggestions: string[]): Promise<string> {
  const { length } = await listDocuments(app.db, OPERATOR);
  const knows = length > 0 ? `knows ${plural(length, "document")}.` : "knows nothing yet: add files with /ingest PATH.";
  const invitation = ["", "Try one of these (the up arrow recalls them):", ...suggestions.map((text) => `  ${text}`)];
  return [
    hang("", `${colors.bold(app.config.bot.name)} ${knows} ${describeModel(await setUp(app))}`),
    ...(suggestions.length > 0 ? invitation : []),
    "",
    colors.dim("/help lists the commands, and /quit leaves."),
  ].join("\n");
}
