import { buffer } from "node:stream/consumers";
import { confirm, input, password, select } from "@inquirer/prompts";
import { KbError } from "../../../src/errors.ts";
import { decode } from "../../../src/text/decode.ts";

export interface TextPrompt {
  message: string;
  /** What an empty answer stands for. */
  present: string | undefined;
  hidden: boolean;
  /** Says what is wrong with an answer, if anything is. */
  fault(answer: string): string | undefined;
}

export interface Prompts {
  text(prompt: TextPrompt): Promise<string>;
  choose<Value extends string>(message: string, choices: Record<Value, string>, present: Value): Promise<Value>;
  confirm(message: string, present: boolean): Promise<boolean>;
}

const ON_STDERR = { output: process.stderr };

export const terminalPrompts: Prompts = {
  async text({ message, present = "", hidden, fault }) {
    const meant = (typed: string): string => typed.trim() || present;
    const validate = (typed: string): string | true => fault(meant(typed)) ?? true;
    const keep = present ? " (Enter keeps the present one)" : "";
    return meant(
      hidden
        ? await password({ message: `${message}${keep}:`, mask: true, validate }, ON_STDERR)
        : await input({ message: `${message}:`, default: present, validate }, ON_STDERR),
    );
  },
  choose<Value extends string>(message: string, names: Record<Value, string>, present: Value) {
    const choices = Object.entries<string>(names).map(([value, name]) => ({ value: value as Value, name }));
    return select({ message: `${message}:`, choices, default: present }, ON_STDERR);
  },
  confirm: (message, present) => confirm({ message, default: present }, ON_STDERR),
};

/** Takes the answers from a script, one a line. An empty or missing line keeps what is there. */
export async function pipedPrompts(stream: NodeJS.ReadableStream): Promise<Prompts> {
  const lines = decode(await buffer(stream)).text.split("\n");
  const next = (): string => lines.shift()?.trim() ?? "";
  const refuse = (message: string, fault: string): never => {
    throw new KbError("usage", `${message}: ${fault} Nothing was changed.`);
  };
  const choose: Prompts["choose"] = async (message, choices, present) => {
    const answer = next().toLowerCase() || present;
    if (!Object.hasOwn(choices, answer)) refuse(message, `It must be one of ${Object.keys(choices).join(", ")}.`);
    return answer as typeof present;
  };
  return {
    async text({ message, present = "", fault }) {
      const answer = next() || present;
      const problem = fault(answer);
      return problem ? refuse(message, problem) : answer;
    },
    choose,
    confirm: async (message, present) =>
      (await choose<string>(message, { y: "", yes: "", n: "", no: "" }, present ? "y" : "n")).startsWith("y"),
  };
}
