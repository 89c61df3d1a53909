import type { Turn } from "../../../src/answer/question.ts";
import type { Answer } from "../../../src/answer/record.ts";
import { type SetUp, setUp } from "../../../src/answer/variants/set-up.ts";
import type { Variant } from "../../../src/answer/variants/variant.ts";
import type { App } from "../../../src/app.ts";
import { KbError } from "../../../src/errors.ts";
import { addFiles } from "../add-files.ts";
import { columns } from "../layout.ts";
import { showCitation } from "../show-answer.ts";
import { printDocuments } from "../show-document.ts";
import type { Terminal } from "../terminal.ts";
import { typedPaths } from "./paths.ts";
import { withModel } from "./switch-model.ts";

export interface Conversation {
  /** As it was configured, before any /model. */
  readonly configured: App;
  app: App;
  /** What /model chose, which stands above a model that an experiment has shipped. */
  variant?: Variant;
  terminal: Terminal;
  history: Turn[];
  last: Answer | undefined;
  ended: boolean;
}

interface ChatCommand {
  names: [string, ...string[]];
  takes?: string;
  does: string;
  run(conversation: Conversation, argument: string): void | Promise<void>;
}

const COMMANDS: ChatCommand[] = [
  {
    names: ["/sources"],
    does: "show the last answer's evidence in full",
    run({ last, terminal }) {
      if (last?.outcome.kind !== "answered") return terminal.say("There is no answer with sources to show.");
      const { citations } = last.outcome;
      terminal.print({ citations }, () => citations.map((citation) => showCitation(citation, true)).join("\n\n"));
    },
  },
  {
    names: ["/ingest"],
    takes: "PATH...",
    does: "add files or folders",
    run({ app, terminal }, typed) {
      if (!typed) throw new KbError("usage", "Name a file or folder, such as: /ingest ~/Documents/handbook.pdf");
      return addFiles(typedPaths(typed), "team", app, terminal);
    },
  },
  { names: ["/list"], does: "list the documents", run: ({ app, terminal }) => printDocuments(app.db, terminal) },
  {
    names: ["/model"],
    takes: "[PROVIDER] [MODEL]",
    does: "show the model, or change it for this chat",
    async run(conversation, choice) {
      if (choice) {
        conversation.app = withModel(conversation.configured, choice);
        const { provider, model } = conversation.app.config.llm;
        conversation.variant = { provider, model: provider === "none" ? undefined : model };
      }
      const parts = await setUp(conversation.app, conversation.variant);
      conversation.terminal.print({ model: parts.models.llm?.id ?? null }, () => describeModel(parts));
    },
  },
  {
    names: ["/new"],
    does: "forget the conversation so far",
    run(conversation) {
      Object.assign(conversation, { history: [], last: undefined });
      conversation.terminal.say("Starting afresh.");
    },
  },
  { names: ["/help", "/?"], does: "show this list", run: ({ terminal }) => terminal.say(help()) },
  {
    names: ["/quit", "/exit"],
    does: "leave, as Ctrl-D does",
    run(conversation) {
      conversation.ended = true;
    },
  },
];

/** A question may begin with a path, such as `/etc/hosts`. */
export const isCommand = (text: string): boolean => /^\/[a-z?]*(\s|$)/i.test(text);

export async function runCommand(text: string, conversation: Conversation): Promise<void> {
  const [name = ""] = text.split(/\s/, 1);
  const command = COMMANDS.find(({ names }) => names.includes(name.toLowerCase()));
  if (!command) throw new KbError("usage", `There is no command ${name}. See /help.`);
  await command.run(conversation, text.slice(name.length).trim());
}

export function completeCommand(line: string): [string[], string] {
  return [line ? COMMANDS.map(({ names }) => names[0]).filter((name) => name.startsWith(line)) : [], line];
}

export function describeModel({ models }: SetUp): string {
  return models.llm
    ? `Answers are written by ${models.llm.id}, and checked against the sources.`
    : "With no language model, answers are quoted from the sources.";
}

function help(): string {
  const rows = COMMANDS.map(({ names, takes = "", does }) => [`  ${names[0]} ${takes}`, does]);
  return `Type a question. A follow-up can refer to the ones before it.\n${columns(rows)}`;
}
