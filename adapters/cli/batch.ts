import { readFile } from "node:fs/promises";
import { z } from "zod";
import { KbError, messageOf } from "../../src/errors.ts";
import { parseJson, validate } from "../../src/runtime/validate.ts";
import { decode } from "../../src/text/decode.ts";
import type { Terminal } from "./terminal.ts";

export interface Printable {
  data: object;
  show(): string;
}

export interface Requests<Input> {
  /** What the command line gave, if it gave a request of its own. */
  single: object | undefined;
  /** A file of JSON Lines. */
  batch: string | undefined;
  /** What to give instead of `--batch`, for the message when neither or both are given. */
  needs: string;
  schema: z.ZodType<Input>;
}

export type RunRequests<Input> = (handle: (input: Input) => Promise<Printable>) => Promise<void>;

/** Checks the arguments and reads the batch. The result gives each request to `handle`, and prints a line for each. */
export async function prepareRequests<Input>(
  terminal: Terminal,
  requests: Requests<Input>,
): Promise<RunRequests<Input>> {
  const { single, batch, needs, schema } = requests;
  if ((single === undefined) === (batch === undefined))
    throw new KbError("usage", `Give either ${needs} or --batch FILE.`);
  if (batch === undefined) {
    const input = validate(schema, single, "The request");
    return async (handle) => {
      const { data, show } = await handle(input);
      terminal.print(data, show);
    };
  }

  const lines = await readLines(batch, terminal);
  return async (handle) => {
    for (const [i, line] of lines.entries()) {
      if (!line.trim()) continue;
      const where = `Line ${i + 1} of ${batch}`;
      let id: unknown = null;
      try {
        const record = validate(z.looseObject({}), parseJson(line, where), where);
        id = record.id ?? null;
        if (typeof id === "number" && Math.abs(id) > Number.MAX_SAFE_INTEGER)
          terminal.notices.once("long-id", `${where} has an id so long that it comes back rounded. Put ids in quotes.`);
        const { data, show } = await handle(validate(schema, record, where));
        terminal.print({ id, ...data }, () => `# ${id ?? `line ${i + 1}`}\n${show()}\n`);
      } catch (error) {
        terminal.fail(error, { id });
      }
      terminal.notices.progress("Working through the batch", i + 1, lines.length);
    }
  };
}

async function readLines(path: string, terminal: Terminal): Promise<string[]> {
  const bytes = await readFile(path).catch((error) => {
    throw new KbError("usage", `The batch file can't be read: ${messageOf(error)}`);
  });
  const { text, guessed } = decode(bytes);
  if (guessed) terminal.say(`${path} is not UTF-8, so it was read as ${guessed}. If that is wrong, save it as UTF-8.`);
  if (text.trimStart().startsWith("[")) {
    throw new KbError("usage", `${path} is a JSON array. A batch is JSON Lines: one object a line, with no brackets.`);
  }
  return text.trimEnd().split(/\r\n?|\n/);
}
