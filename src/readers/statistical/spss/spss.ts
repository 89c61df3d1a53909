import { KbError } from "../../../errors.ts";
import type { TimeType } from "../../calendar.ts";
import type { Reading, SourceFile } from "../../reading.ts";
import { Cursor } from "../cursor.ts";
import { withStrings } from "../strings.ts";
import { counting, DECLARED_MISSING, toTable, type Value, type Variable } from "../variables.ts";
import { readCases, SYSTEM_MISSING } from "./cases.ts";
import { type Field, readDictionary, trimmed } from "./dictionary.ts";
import { completeFields, encodingOf } from "./extensions.ts";

/** SPSS counts seconds from the eve of the Gregorian calendar. */
const EPOCH = Date.UTC(1582, 9, 14);

const TIME_FORMATS: [TimeType, Record<string, number>][] = [
  ["date", { DATE: 20, ADATE: 23, JDATE: 24, MOYR: 28, QYR: 29, WKYR: 30, EDATE: 38, SDATE: 39 }],
  ["timestamp", { DATETIME: 22, YMDHMS: 41 }],
  ["time", { TIME: 21, DTIME: 25, MTIME: 40 }],
];
/** The formats DOLLAR and PCT. */
const UNITS: Record<number, string> = { 4: "$", 31: "%" };

type Seek = (row: number, offset: number) => Cursor;
type Content = Omit<Variable, "name">;

export async function readSpss(file: SourceFile): Promise<Reading> {
  const dictionary = readDictionary(file);
  const { caseBytes, caseCount } = dictionary;
  const fields = completeFields(dictionary);
  if (fields.length === 0) throw new KbError("no-table", `${file.name} has no variables.`);
  const encoding = encodingOf(dictionary);
  const cases = await readCases(file.name, dictionary);
  const found = cases.left / caseBytes;
  if (caseCount < 0 ? !Number.isInteger(found) : found < caseCount) throw new Error("it ends before its last case");
  const rowCount = caseCount < 0 ? found : caseCount;

  return withStrings((decodeAs) => {
    const decode = (bytes: Buffer): string => decodeAs(trimmed(bytes), encoding);
    const seek: Seek = (row, offset) => cases.seek(row * caseBytes + offset);
    const variables = fields.map((field) => ({
      name: decode(field.name),
      label: decode(field.label),
      ...(field.pieces[0]?.width ? text(field, seek, decode) : numbers(field, seek, decode, cases.littleEndian)),
    }));
    const { table, warnings } = toTable(file.name, { rowCount, variables, notes: dictionary.notes.map(decode) });
    if (found >= rowCount + 1)
      warnings.push(`The file declares ${rowCount} cases, and what follows them was not read.`);
    return { sections: [], tables: [table], warnings };
  });
}

function text({ pieces, missingValues, valueLabels }: Field, seek: Seek, decode: (bytes: Buffer) => string): Content {
  const missing = missingValues.map(decode);
  return {
    type: "text",
    valueLabels: valueLabels.map(([code, meaning]) => [decode(code), decode(meaning)]),
    at(row) {
      const value = decode(Buffer.concat(pieces.map(({ offset, width }) => seek(row, offset).bytes(width))));
      return value && missing.includes(value) ? DECLARED_MISSING : value;
    },
  };
}

function numbers(field: Field, seek: Seek, decode: (bytes: Buffer) => string, littleEndian: boolean): Content {
  const toNumber = (bytes: Buffer): number => new Cursor(bytes, littleEndian).float64();
  const missing = field.missingValues.map(toNumber);
  const [low = Number.NaN, high = Number.NaN] = field.missingRange ?? [];
  const offset = field.pieces[0]?.offset ?? 0;
  const at = (row: number): Value => {
    const value = seek(row, offset).float64();
    if (value === SYSTEM_MISSING) return null;
    return missing.includes(value) || (value >= low && value <= high) ? DECLARED_MISSING : value;
  };
  const [type] = TIME_FORMATS.find(([, codes]) => Object.values(codes).includes(field.format)) ?? [];
  return {
    valueLabels: field.valueLabels.map(([code, meaning]) => [toNumber(code), decode(meaning)]),
    unit: UNITS[field.format],
    ...(type
      ? counting(type, at, (seconds) => (type === "time" ? 0 : EPOCH) + seconds * 1000)
      : { type: "number", at }),
  };
}
