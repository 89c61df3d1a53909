// The parts of a .dta file, as Stata's `help dta` gives them: untagged up to format 115, and tagged from 117.
import { KbError } from "../../../errors.ts";
import { checkTableSize } from "../../limits.ts";
import type { SourceFile } from "../../reading.ts";
import { Cursor, untilNul } from "../cursor.ts";

export type NumberType = "byte" | "int" | "long" | "float" | "double";

export interface Field {
  name: Buffer;
  type: NumberType | "str" | "strL";
  width: number;
  format: string;
  /** The name of its set of value labels. */
  labelSet: string;
  label: Buffer;
}

export interface Layout {
  version: number;
  rowCount: number;
  fields: Field[];
  /** The data set's label, and its notes. */
  notes: Buffer[];
  data: Cursor;
  /** By `variable observation`. */
  longStrings: Map<string, Buffer>;
  labelSets: Map<string, [code: number, meaning: Buffer][]>;
}

const NUMBER_TYPES = [
  ["byte", 1],
  ["int", 2],
  ["long", 4],
  ["float", 4],
  ["double", 8],
] as const;
const OPENING = "<stata_dta><header><release>";
const LONGEST_STR = 2_045;
const STRL = 32_768;
const BINARY_STRL = 129;
const UNTAGGED_BYTE = 251;
const TAGGED_BYTE = 65_530;

export function readLayout({ name, bytes }: SourceFile): Layout {
  const head = Buffer.from(bytes.subarray(0, 64)).toString("latin1");
  const tagged = head.startsWith(OPENING);
  const version = tagged ? Number(head.slice(OPENING.length, OPENING.length + 3)) : head.charCodeAt(0);
  const plausible = tagged ? version > 0 : version >= 102 && version <= 115 && bytes[2] === 1;
  if (!plausible) throw new Error("it is not a Stata data file");
  if (tagged ? ![117, 118, 119].includes(version) : version < 113) {
    throw new KbError(
      "unsupported",
      `${name} is in Stata's format ${version}, and only 113 to 119 can be read. Save it again with saveold.`,
    );
  }
  const file = new Cursor(bytes, tagged ? head.includes("<byteorder>LSF") : bytes[1] === 2);
  return tagged ? readTagged(name, file, version) : readUntagged(name, file, version);
}

function readUntagged(name: string, file: Cursor, version: number): Layout {
  const [count, rowCount] = [file.seek(4).uint(2), file.uint(4)];
  checkTableSize(name, rowCount, count);
  const notes = [untilNul(file.bytes(81))];
  file.skip(18);
  const types = file
    .list(count, () => file.uint(1))
    .map((code) => storage(code, code - UNTAGGED_BYTE, UNTAGGED_BYTE - 1));
  const names = strings(file, count, 33);
  file.skip(2 * (count + 1));
  const fields = describe(
    types,
    names,
    strings(file, count, version === 113 ? 12 : 49),
    strings(file, count, 33),
    strings(file, count, 81),
  );
  while (file.uint(1) !== 0) notes.push(...note(file.part(file.uint(4)), 33));
  file.skip(4);
  const data = file.part(rowCount * rowWidth(fields));
  const labelSets: Layout["labelSets"] = new Map();
  while (file.left >= 4) labelSets.set(...labelSet(file, 33));
  return { version, rowCount, fields, notes, data, longStrings: new Map(), labelSets };
}

function readTagged(name: string, file: Cursor, version: number): Layout {
  const within = <Content>(tag: string, read: () => Content): Content => {
    file.expect(`<${tag}>`);
    const content = read();
    file.expect(`</${tag}>`);
    return content;
  };
  const comes = (text: string): boolean =>
    file.buffer.toString("latin1", file.position, file.position + text.length) === text;
  const each = <Item>(tag: string, read: () => Item): Item[] => {
    const items: Item[] = [];
    while (comes(`<${tag}>`)) items.push(within(tag, read));
    return items;
  };
  const old = version === 117;
  const [nameBytes, countBytes] = [old ? 33 : 129, version === 119 ? 4 : 2];

  file.seek(`${OPENING}117</release><byteorder>LSF</byteorder>`.length);
  const count = within("K", () => file.uint(countBytes));
  const rowCount = within("N", () => file.uint(old ? 4 : 8));
  checkTableSize(name, rowCount, count);
  const title = within("label", () => untilNul(file.bytes(file.uint(old ? 1 : 2))));
  within("timestamp", () => file.skip(file.uint(1)));
  file.expect("</header>");
  // The map is passed over, since Stata 13 wrote a wrong offset into it.
  within("map", () => file.skip(14 * 8));
  const codes = within("variable_types", () => file.list(count, () => file.uint(2)));
  const names = within("varnames", () => strings(file, count, nameBytes));
  // Some writers of format 119 keep this list at two bytes an entry.
  within("sortlist", () => file.seek(file.buffer.indexOf("</sortlist>", file.position)));
  const fields = describe(
    codes.map((code) => (code === STRL ? { type: "strL", width: 8 } : storage(code, TAGGED_BYTE - code, LONGEST_STR))),
    names,
    within("formats", () => strings(file, count, old ? 49 : 57)),
    within("value_label_names", () => strings(file, count, nameBytes)),
    within("variable_labels", () => strings(file, count, old ? 81 : 321)),
  );
  const notes = within("characteristics", () => each("ch", () => note(file.part(file.uint(4)), nameBytes)));
  const data = within("data", () => file.part(rowCount * rowWidth(fields)));
  const longStrings = new Map<string, Buffer>([["0 0", Buffer.alloc(0)]]);
  within("strls", () => {
    while (comes("GSO")) {
      file.skip(3);
      const key = `${file.uint(4)} ${file.uint(old ? 4 : 8)}`;
      const [kind, content] = [file.uint(1), file.bytes(file.uint(4))];
      longStrings.set(key, kind === BINARY_STRL ? content : untilNul(content));
    }
  });
  const labelSets = new Map(within("value_labels", () => each("lbl", () => labelSet(file, nameBytes))));
  return { version, rowCount, fields, notes: [title, ...notes.flat()], data, longStrings, labelSets };
}

type Storage = Pick<Field, "type" | "width">;

function storage(code: number, numberType: number, longestString: number): Storage {
  if (code <= longestString) return { type: "str", width: code };
  const [type, width] = NUMBER_TYPES[numberType] ?? [];
  if (!type || !width) throw new Error(`a variable has the unknown type ${code}`);
  return { type, width };
}

const strings = (file: Cursor, count: number, width: number): Buffer[] =>
  file.list(count, () => untilNul(file.bytes(width)));

export const rowWidth = (fields: Field[]): number => fields.reduce((sum, { width }) => sum + width, 0);

function describe(types: Storage[], names: Buffer[], formats: Buffer[], sets: Buffer[], labels: Buffer[]): Field[] {
  return types.map((type, i) => ({
    ...type,
    name: names[i] as Buffer,
    format: formats[i]?.toString("latin1") ?? "",
    labelSet: sets[i]?.toString("latin1") ?? "",
    label: labels[i] as Buffer,
  }));
}

/** Notes are among the "characteristics", as note1, note2 and so on. */
function note(characteristic: Cursor, nameBytes: number): Buffer[] {
  if (characteristic.left < 2 * nameBytes) return [];
  const [owner, key] = strings(characteristic, 2, nameBytes) as [Buffer, Buffer];
  if (!/^note[1-9]\d*$/.test(key.toString())) return [];
  const text = untilNul(characteristic.bytes(characteristic.left));
  return [owner.toString() === "_dta" ? text : Buffer.concat([owner, Buffer.from(": "), text])];
}

function labelSet(file: Cursor, nameBytes: number): [string, [number, Buffer][]] {
  const length = file.uint(4);
  const name = untilNul(file.bytes(nameBytes)).toString("latin1");
  file.skip(3);
  const table = file.part(length);
  const [count, textLength] = [table.uint(4), table.uint(4)];
  const offsets = table.list(count, () => table.uint(4));
  const codes = table.list(count, () => table.int32());
  const text = table.bytes(textLength);
  return [name, codes.map((code, i) => [code, untilNul(text.subarray(offsets[i]))])];
}
