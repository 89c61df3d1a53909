import { oneLine, truncate } from "../../text/clean.ts";
import { hasAllValues, type StoredColumn } from "../table.ts";

const LISTED_VALUES = 12;
const EXAMPLES = 5;
const LISTED_CODES = 30;
const LONGEST_EXAMPLE = 80;

export const headerOf = ({ header, name }: StoredColumn): string => oneLine(header) || name;

/** What the file or a person says that a column means, or else what the model took it for. */
export const meaningOf = ({ label, meaning, guess }: StoredColumn): string | undefined =>
  [label, meaning].filter(Boolean).join("; ") || guess;

/** What a column holds, in words, such as `from 3 to 18; 2 blank`. */
export function contentsOf(column: StoredColumn, quote: (text: string) => string = String): string {
  const { unit, nulls, valueLabels } = column;
  const codes = Object.entries(valueLabels ?? {}).map(([code, label]) => `${code} = ${label}`);
  return [
    unit && `in ${unit}`,
    valuesOf(column, quote),
    codes.length > 0 && `codes: ${codes.slice(0, LISTED_CODES).join(", ")}${codes.length > LISTED_CODES ? ", …" : ""}`,
    nulls > 0 && `${nulls} blank`,
  ]
    .filter(Boolean)
    .join("; ");
}

function valuesOf(column: StoredColumn, quote: (text: string) => string): string {
  const { min, max, values, distinct, type } = column;
  if (min !== undefined) return min === max ? `always ${min}` : `from ${min} to ${max}`;
  if (values.length === 0) return "";
  const shown = values.map((value) =>
    type === "text" ? quote(truncate(oneLine(`${value}`), LONGEST_EXAMPLE)) : value,
  );
  if (hasAllValues(column) && values.length <= LISTED_VALUES) return `one of ${shown.join(", ")}`;
  return `${distinct ?? "many"} different, such as ${shown.slice(0, EXAMPLES).join(", ")}`;
}
