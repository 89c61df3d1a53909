// What later versions of SPSS added to the format, in records that older ones pass over.
import type { Cursor } from "../cursor.ts";
import type { Dictionary, Field } from "./dictionary.ts";

const SUBTYPE = {
  machine: 3,
  longNames: 13,
  longStrings: 14,
  encoding: 20,
  longValueLabels: 21,
  longMissingValues: 22,
};
/** A string wider than 255 bytes is kept in one hidden variable for each 252 bytes of its width. */
const PIECE_BYTES = 252;
const CODE_PAGE_AT = 28;
const CODE_PAGES: Record<number, string> = {
  65001: "utf-8",
  28591: "latin1",
  28592: "iso-8859-2",
  28605: "iso-8859-15",
  51949: "euc-kr",
};

const recordsOf = ({ extensions }: Dictionary, subtype: number): Cursor[] =>
  extensions.filter((extension) => extension.subtype === subtype).map(({ record }) => record);

export function encodingOf(dictionary: Dictionary): string | undefined {
  const named = recordsOf(dictionary, SUBTYPE.encoding)[0]?.buffer.toString("latin1");
  const codePage = recordsOf(dictionary, SUBTYPE.machine)[0]?.seek(CODE_PAGE_AT).int32() ?? 0;
  // Old versions write 2, for ASCII, whatever the text is in.
  return named ?? CODE_PAGES[codePage] ?? (codePage > 4 ? `cp${codePage}` : undefined);
}

/** The variables as SPSS shows them: under their long names, and with long strings in one piece. */
export function completeFields(dictionary: Dictionary): Field[] {
  const stored = dictionary.fields;
  const widths = pairs(recordsOf(dictionary, SUBTYPE.longStrings));
  const longNames = pairs(recordsOf(dictionary, SUBTYPE.longNames));
  const fields: Field[] = [];
  for (let i = 0; i < stored.length; ) {
    const field = stored[i] as Field;
    const count = Math.max(1, Math.ceil(Number.parseInt(widths.get(keyOf(field.name)) ?? "", 10) / PIECE_BYTES) || 1);
    const pieces = stored.slice(i, i + count).flatMap((piece) => piece.pieces);
    const longName = longNames.get(keyOf(field.name));
    fields.push({ ...field, pieces, name: longName ? Buffer.from(longName, "latin1") : field.name });
    i += count;
  }

  const byName = new Map(fields.map((field) => [keyOf(field.name), field]));
  const update = (subtype: number, read: (record: Cursor) => Partial<Field>): void => {
    for (const record of recordsOf(dictionary, subtype)) {
      while (record.left > 0) Object.assign(byName.get(keyOf(sized(record))) ?? {}, read(record));
    }
  };
  update(SUBTYPE.longValueLabels, (record) => {
    record.skip(4);
    return { valueLabels: record.list(record.int32(), () => [sized(record), sized(record)]) };
  });
  update(SUBTYPE.longMissingValues, (record) => {
    const [count, width] = [record.uint(1), record.int32()];
    return { missingValues: record.list(count, (i) => missingValue(record, i, width)) };
  });
  return fields;
}

/** Older versions of PSPP repeat the width before each value. */
function missingValue(record: Cursor, index: number, width: number): Buffer {
  if (index > 0 && record.int32() !== width) record.seek(record.position - 4);
  return record.bytes(width);
}

const sized = (record: Cursor): Buffer => record.bytes(record.int32());

const keyOf = (name: Buffer): string => name.toString("latin1").replace(/[a-z]/g, (letter) => letter.toUpperCase());

/** Records of `SHORTNAME=value`, separated by tabs. */
function pairs(records: Cursor[]): Map<string, string> {
  const entries = records.flatMap(({ buffer }) => buffer.toString("latin1").replaceAll("\0", "").split("\t"));
  return new Map(
    entries
      .map((entry) => entry.split("="))
      .map(([name = "", value = ""]) => [keyOf(Buffer.from(name, "latin1")), value]),
  );
}
