import { z } from "zod";
import { count, flag, positive, text } from "../../config/fields.ts";
import { messageOf } from "../../errors.ts";
import { fieldKey } from "../datasets/records.ts";

const LONGEST_PATTERN = 1_000;
const SLASHED = /^\/(.+)\/([imsu]*)$/s;

/** Takes `\d+ days`, or `/\d+ days/i` with flags. */
export function toRegExp(pattern: string): RegExp {
  const [, source = pattern, flags] = SLASHED.exec(pattern) ?? [];
  return new RegExp(source, flags);
}

export function oneOrMore<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(item));
}

function refusing<Value>(what: string, attempt: (value: Value) => unknown): z.core.CheckFn<Value> {
  return ({ value, issues }) => {
    try {
      attempt(value);
    } catch (error) {
      issues.push({ code: "custom", input: value, message: `is not ${what} (${messageOf(error)})` });
    }
  };
}

const pattern = text.pipe(
  z
    .string()
    .max(LONGEST_PATTERN, `is over ${LONGEST_PATTERN} characters`)
    .check(refusing("a regular expression", toRegExp)),
);
const jsonSchema = z.record(z.string(), z.unknown()).check(refusing("a JSON Schema", z.fromJSONSchema));
const bounds = z
  .strictObject({ min: count.optional(), max: count.optional() })
  .refine(({ min = 0, max = Number.POSITIVE_INFINITY }) => min <= max, "has a min above its max")
  .refine(({ min, max }) => (min ?? max) !== undefined, "must have a min or a max");

const kinds = z.strictObject({
  contains: oneOrMore(text).optional(),
  notContains: oneOrMore(text).optional(),
  regex: oneOrMore(pattern).optional(),
  json: z.union([flag.pipe(z.literal(true)), jsonSchema], "must be true, or a JSON Schema").optional(),
  /** In characters. A bare number is the most. */
  length: z.preprocess((value) => (typeof value === "object" ? value : { max: value }), bounds).optional(),
  /** A document's name, or `true` for any. */
  cites: oneOrMore(z.union([z.literal(true), text], "must be a document's name, or true")).optional(),
  refuses: flag.optional(),
  rubric: oneOrMore(text).optional(),
  /** In milliseconds. */
  latency: positive.optional(),
  cost: positive.optional(),
});

type Kinds = Required<z.output<typeof kinds>>;
type Single<Value> = Value extends (infer Item)[] ? Item : Exclude<Value, undefined>;

export type Assertion = { [Type in keyof Kinds]: { type: Type; value: Single<Kinds[Type]> } }[keyof Kinds];

export const ASSERTION_TYPES = Object.keys(kinds.shape) as Assertion["type"][];

export const NEEDS_AN_ANSWER: ReadonlySet<Assertion["type"]> = new Set([
  "contains",
  "regex",
  "json",
  "length",
  "cites",
  "rubric",
]);

/** So that `not-contains` and `not_contains` are `notContains`. */
function spelledAlike(given: unknown): unknown {
  if (typeof given !== "object" || given === null) return given;
  const typeOf = (name: string): string => ASSERTION_TYPES.find((type) => fieldKey(type) === fieldKey(name)) ?? name;
  return Object.fromEntries(Object.entries(given).map(([name, value]) => [typeOf(name), value]));
}

/** `{contains: [a, b], cites: c}`, or a list of such groups. */
export const assertionsSchema: z.ZodType<Assertion[]> = oneOrMore(z.preprocess(spelledAlike, kinds)).transform(
  (groups) =>
    groups
      .flatMap((group) => Object.entries(group))
      .flatMap(([type, values]) => [values].flat().map((value) => ({ type, value }) as Assertion)),
);
