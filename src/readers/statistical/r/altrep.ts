import { NA_INTEGER } from "./input.ts";
import { NOTHING, numbers, type RObject } from "./objects.ts";

/** R prints a double with this many digits. */
const DIGITS = 15;

/** The vector that one of R's compact representations stands for. A package's own are known only to that package. */
export function expandAltrep(info: RObject, state: RObject): RObject {
  const symbol = firstOf(info);
  const kind = symbol.type === "symbol" ? (symbol.text ?? "") : "";
  if (kind === "compact_intseq" || kind === "compact_realseq") {
    const [length = -1, start = 0, step = 1] = numbers(state);
    if (!Number.isSafeInteger(length) || length < 0) throw new Error("a sequence has no length");
    return { type: "double", values: { length, at: (i) => start + i * step } };
  }
  const inner = firstOf(state);
  if (kind.startsWith("wrap_")) return inner;
  if (kind !== "deferred_string" || (inner.type !== "integer" && inner.type !== "double")) return NOTHING;
  const at = (i: number): string | null => {
    const value = inner.values.at(i) ?? Number.NaN;
    const missing = Number.isNaN(value) || (inner.type === "integer" && value === NA_INTEGER);
    return missing ? null : String(Number(value.toPrecision(DIGITS)));
  };
  return { type: "character", values: { length: inner.values.length, at } };
}

function firstOf(object: RObject): RObject {
  return object.type === "pairlist" || object.type === "list" ? (object.values[0] ?? NOTHING) : NOTHING;
}
