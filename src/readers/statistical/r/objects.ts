/** An array, or a sequence that R keeps as a rule and not as its values. */
export interface Sequence<Item> {
  length: number;
  at(index: number): Item | undefined;
}

type Content =
  | { type: "logical" | "integer" | "double" | "complex"; values: Sequence<number> }
  | { type: "character"; values: Sequence<string | null> }
  | { type: "list"; values: RObject[] }
  | { type: "pairlist"; values: RObject[]; tags: string[] }
  | { type: "string" | "symbol"; text: string | null }
  /** Anything that holds no data for a table: NULL, a function, an environment. */
  | { type: "other" };

export type RObject = Content & { attributes?: Map<string, RObject> };

export type RVector = Extract<RObject, { values: unknown }>;

export const NOTHING: RObject = Object.freeze({ type: "other" });

/** An attribute such as `levels` is never longer than a column may be. */
const LONGEST_ATTRIBUTE = 5_000_000;

function items<Item>(values: Sequence<Item>): Item[] {
  if (values.length > LONGEST_ATTRIBUTE) throw new Error("an attribute is longer than any column");
  return Array.from({ length: values.length }, (_, i) => values.at(i) as Item);
}

export function strings(object: RObject | undefined): string[] {
  return object?.type === "character" ? items(object.values).map((text) => text ?? "") : [];
}

export function numbers(object: RObject | undefined): number[] {
  return object?.type === "integer" || object?.type === "double" ? items(object.values) : [];
}

export const attribute = (object: RObject | undefined, name: string): RObject | undefined =>
  object?.attributes?.get(name);

export const namesOf = (object: RObject | undefined): string[] => strings(attribute(object, "names"));

export const inherits = (object: RObject, name: string): boolean => strings(attribute(object, "class")).includes(name);
