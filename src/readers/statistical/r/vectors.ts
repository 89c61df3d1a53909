import { DECLARED_MISSING, toCell, type Value, type Variable } from "../variables.ts";
import { NA_INTEGER } from "./input.ts";
import { attribute, inherits, namesOf, numbers, type RObject, type RVector, strings } from "./objects.ts";
import { brokenDownTimes, withClass } from "./times.ts";

export type Values = Omit<Variable, "name"> & { length: number };

const NA_INTEGER64 = -(2n ** 63n);
/** Of a cell that is itself a vector, this many items are written out. */
const LISTED_ITEMS = 1_000;

/** A vector as a column, by its type, its class, and the labels that haven and Hmisc put on it. */
export function valuesOf(vector: RVector): Values {
  const label = strings(attribute(vector, "label"))[0];
  if (vector.type === "list" && inherits(vector, "POSIXlt")) return { label, ...brokenDownTimes(vector) };
  const length = vector.values.length / (vector.type === "complex" ? 2 : 1);
  const common = { label, length };
  if (inherits(vector, "factor")) {
    const levels = strings(attribute(vector, "levels"));
    return {
      ...common,
      type: "text",
      valueLabels: valueLabels(vector),
      at: (row) => levels[Number(vector.values.at(row)) - 1] ?? null,
    };
  }
  switch (vector.type) {
    case "list":
    case "pairlist":
      return {
        ...common,
        type: "text",
        at: (row) => asText(vector.values[row]),
        remark: "each cell is a list, and was read as text",
      };
    case "logical":
      return {
        ...common,
        type: "boolean",
        at: (row) => (vector.values.at(row) === NA_INTEGER ? null : vector.values.at(row) !== 0),
      };
    case "complex":
      return {
        ...common,
        type: "text",
        at: (row) => complex(vector.values.at(2 * row), vector.values.at(2 * row + 1)),
      };
    case "character":
      return {
        ...common,
        type: "text",
        valueLabels: valueLabels(vector),
        at: declared(vector, (row) => vector.values.at(row) ?? null),
      };
    default: {
      const { values } = vector;
      if (values instanceof Float64Array && inherits(vector, "integer64"))
        return { ...common, ...wideIntegers(values) };
      const at = (row: number): Value =>
        vector.type === "integer" && values.at(row) === NA_INTEGER ? null : (values.at(row) ?? null);
      return { ...common, valueLabels: valueLabels(vector), ...withClass(vector, declared(vector, at)) };
    }
  }
}

function valueLabels(vector: RObject): Variable["valueLabels"] {
  const labels = attribute(vector, "labels") ?? attribute(vector, "value.labels");
  const codes = [...numbers(labels), ...strings(labels)];
  return namesOf(labels).flatMap((meaning, i) => {
    const code = codes[i] ?? Number.NaN;
    return Number.isNaN(code) || code === NA_INTEGER ? [] : [[code, meaning] as [string | number, string]];
  });
}

/** haven keeps SPSS's missing codes beside the values. */
function declared(vector: RObject, at: Variable["at"]): Variable["at"] {
  const listed = attribute(vector, "na_values");
  const missing: Value[] = [...numbers(listed), ...strings(listed)];
  const [low = Number.NaN, high = Number.NaN] = numbers(attribute(vector, "na_range"));
  return (row) => {
    const value = at(row);
    return missing.includes(value) || (typeof value === "number" && value >= low && value <= high)
      ? DECLARED_MISSING
      : value;
  };
}

function wideIntegers(bits: Float64Array): Pick<Variable, "type" | "at" | "remark"> {
  const integers = new BigInt64Array(bits.buffer);
  const fits = integers.every((value) => value === NA_INTEGER64 || Number.isSafeInteger(Number(value)));
  const at = (row: number): Value => (integers[row] === NA_INTEGER64 ? null : (fits ? Number : String)(integers[row]));
  return fits
    ? { type: "number", at }
    : { type: "text", at, remark: "numbers too long to calculate with were kept as text" };
}

function complex(real = Number.NaN, imaginary = Number.NaN): string | null {
  return Number.isNaN(real + imaginary) ? null : `${real}${imaginary < 0 ? "" : "+"}${imaginary}i`;
}

function asText(object: RObject | undefined): string | null {
  if (!object || !("values" in object)) return null;
  const { at, type, length } = valuesOf(object);
  const cells = Array.from({ length: Math.min(length, LISTED_ITEMS) }, (_, i) => toCell(type, at(i)));
  return cells.filter((cell) => cell !== null).join(", ") + (length > LISTED_ITEMS ? ", …" : "");
}
