import { z } from "zod";
import type { Caller } from "../../src/access/caller.ts";
import type { Scope } from "../../src/access/scopes.ts";
import type { App } from "../../src/app.ts";

export interface Call {
  app: App;
  caller: Caller;
  surface: "api" | "mcp";
}

type Shape = z.ZodType<object, object>;

/** Something that a program can ask for, by HTTP or by MCP. Its schemas check the request and make the documentation. */
export interface Operation<Input extends z.ZodObject = z.ZodObject, Output extends Shape = Shape> {
  name: string;
  summary: string;
  scope: Scope;
  input: Input;
  output: Output;
  run(input: z.output<Input>, call: Call): Promise<z.input<Output>>;
}

/** Has the compiler hold `run` to the two schemas. */
export function operation<Input extends z.ZodObject, Output extends Shape>(
  definition: Operation<Input, Output>,
): Operation {
  return definition;
}

const LARGEST_INTEGER = 2 ** 31 - 1;

/** A row's number, in a path. */
export const rowId = z.coerce.number().int().min(1).max(LARGEST_INTEGER);

export const paging = {
  limit: z.coerce.number().int().min(1).max(200).default(50),
  cursor: z.string().max(100).optional().describe("The `next` of the page before"),
};

export function paged<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next: z.ZodNullable<z.ZodString> }> {
  return z.object({ items: z.array(item), next: z.string().nullable().describe("Null on the last page") });
}
