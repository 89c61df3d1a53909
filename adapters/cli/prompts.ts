import colors from "picocolors";
import { readPromptFile } from "../../src/answer/prompts/file.ts";
import {
  activatePrompts,
  exportPrompts,
  importPrompts,
  listPrompts,
  type PromptEntry,
  rollBackPrompts,
  showPrompts,
} from "../../src/answer/prompts/library.ts";
import { PROMPT_STEPS } from "../../src/answer/prompts/prompt-set.ts";
import type { App } from "../../src/app.ts";
import { readText } from "../../src/evals/datasets/records.ts";
import { plural } from "../../src/text/clean.ts";
import { columns } from "./layout.ts";
import { operator } from "./operator.ts";
import type { Terminal } from "./terminal.ts";

function summary({ own, texts: _texts, ...entry }: PromptEntry): object {
  return { ...entry, steps: Object.keys(own) };
}

const titleOf = ({ name, version }: PromptEntry): string => `${name} (${version})`;

function about({ kind, release, own, description }: PromptEntry): string {
  if (kind === "custom") return [`own ${Object.keys(own).join(", ")}`, description].filter(Boolean).join(": ");
  return kind === "built-in" ? "this release's" : `of ${release ? `release ${release}` : "an earlier release"}`;
}

export async function list({ db }: App, terminal: Terminal): Promise<void> {
  const entries = await listPrompts(db);
  const rows = entries.map((entry) => [
    entry.active ? "active" : "",
    entry.version,
    entry.name,
    entry.addedAt.toISOString().slice(0, 10),
    plural(entry.answers, "answer"),
    about(entry),
  ]);
  const lines = columns(rows).split("\n");
  for (const [i, entry] of entries.entries()) terminal.print(summary(entry), () => lines[i] ?? "");
}

export async function show({ db }: App, terminal: Terminal, reference: string | undefined): Promise<void> {
  const entry = await showPrompts(db, reference);
  const { texts, own, active } = entry;
  const steps = texts
    ? PROMPT_STEPS.map((step) => `${colors.bold(`## ${step}${step in own ? " (own)" : ""}`)}\n${texts[step]}`)
    : ["Its text was not kept by its release."];
  terminal.print({ ...summary(entry), texts }, () =>
    [`${colors.bold(titleOf(entry))}, ${active ? "active, " : ""}${about(entry)}`, ...steps].join("\n\n"),
  );
}

export async function print({ db }: App, terminal: Terminal, reference: string | undefined): Promise<void> {
  const file = await exportPrompts(db, reference);
  terminal.print({ file }, () => file.trimEnd());
}

export async function add({ db }: App, terminal: Terminal, path: string, name: string | undefined): Promise<void> {
  const file = readPromptFile(await readText(path, terminal.notices), path, name);
  const { status, prompts, warnings } = await importPrompts(db, operator(), file);
  terminal.print({ status, ...summary(prompts), warnings }, () =>
    status === "added" ? `Added ${titleOf(prompts)}.` : `The library has this text already, as ${titleOf(prompts)}.`,
  );
  for (const warning of warnings) terminal.say(warning);
  if (!prompts.active) terminal.say(`To answer with them: kb prompts activate ${prompts.version}`);
}

export async function activate({ db }: App, terminal: Terminal, reference: string): Promise<void> {
  printActive(await activatePrompts(db, operator(), reference), terminal);
}

export async function rollBack({ db }: App, terminal: Terminal): Promise<void> {
  printActive(await rollBackPrompts(db, operator()), terminal);
}

function printActive(entry: PromptEntry, terminal: Terminal): void {
  terminal.print(summary(entry), () => `Questions are now answered with ${titleOf(entry)}.`);
}
