import { KbError } from "../../../errors.ts";
import type { Reading, SourceFile } from "../../reading.ts";
import { type Cursor, untilNul } from "../cursor.ts";
import { type DecodeString, withStrings } from "../strings.ts";
import { DECLARED_MISSING, toTable, type Value, type Variable } from "../variables.ts";
import { withFormat } from "./dates.ts";
import { type Field, type Layout, type NumberType, readLayout, rowWidth } from "./layout.ts";

/** `missing` is the value of `.`, and those above it are `.a` to `.z`. */
const NUMBERS: Record<NumberType, { read(data: Cursor): number; missing: number }> = {
  byte: { read: (data) => data.int8(), missing: 101 },
  int: { read: (data) => data.int16(), missing: 32_741 },
  long: { read: (data) => data.int32(), missing: 2_147_483_621 },
  float: { read: (data) => data.float32(), missing: 2 ** 127 },
  double: { read: (data) => data.float64(), missing: 2 ** 1023 },
};

/** How many of the 8 bytes that point to a long string give its variable. ReadStat writes format 119 as it does 118. */
const VARIABLE_BYTES: Record<number, number[]> = { 117: [4], 118: [2], 119: [3, 2] };

export function readStata(file: SourceFile): Reading {
  const layout = readLayout(file);
  if (layout.fields.length === 0) throw new KbError("no-table", `${file.name} has no variables.`);
  return withStrings((decodeAs) => {
    const decode = (bytes: Buffer): string => decodeAs(bytes, layout.version >= 118 ? "utf-8" : undefined);
    const width = rowWidth(layout.fields);
    let offset = 0;
    const variables = layout.fields.map((field) => {
      const start = offset;
      offset += field.width;
      return toVariable(field, (row) => layout.data.seek(row * width + start), layout, decode);
    });
    const { table, warnings } = toTable(file.name, {
      rowCount: layout.rowCount,
      variables,
      notes: layout.notes.map(decode),
    });
    return { sections: [], tables: [table], warnings };
  });
}

function toVariable(field: Field, seek: (row: number) => Cursor, layout: Layout, decode: DecodeString): Variable {
  const { type, width } = field;
  const names = { name: decode(field.name), label: decode(field.label) };
  if (type === "str") return { ...names, type: "text", at: (row) => decode(untilNul(seek(row).bytes(width))) };
  if (type === "strL") {
    const contents = longStrings(seek, layout);
    return { ...names, type: "text", at: (row) => decode(contents[row] as Buffer) };
  }

  const { read, missing } = NUMBERS[type];
  const at = (row: number): Value => {
    const value = read(seek(row));
    if (value >= missing) return value === missing ? null : DECLARED_MISSING;
    return type === "float" ? asTyped(value) : value;
  };
  const valueLabels = layout.labelSets
    .get(field.labelSet)
    ?.map(([code, meaning]): [string, string] => [codeName(code), decode(meaning)]);
  return { ...names, valueLabels, ...withFormat(field.format, at, layout.rowCount) };
}

function longStrings(seek: (row: number) => Cursor, layout: Layout): Buffer[] {
  for (const size of VARIABLE_BYTES[layout.version] ?? []) {
    const contents = Array.from({ length: layout.rowCount }, (_, row) => {
      const pointer = seek(row);
      return layout.longStrings.get(`${pointer.uint(size)} ${pointer.uint(8 - size)}`);
    });
    if (contents.every((content) => content !== undefined)) return contents;
  }
  throw new Error("a long string is missing");
}

/** The shortest decimal that is this 32-bit number: 1.1, and not 1.100000023841858. */
function asTyped(float: number): number {
  for (let digits = 6; digits <= 9 && !Number.isInteger(float); digits++) {
    const short = Number(float.toPrecision(digits));
    if (Math.fround(short) === float) return short;
  }
  return float;
}

function codeName(code: number): string {
  const letter = code - NUMBERS.long.missing;
  return letter < 0 ? String(code) : `.${letter > 0 ? String.fromCharCode(96 + letter) : ""}`;
}
