import { basename, extname } from "node:path";
import type { Table } from "../readers/reading.ts";

export interface SqlNames {
  table: string;
  columns: string[];
}

/** Postgres cuts a longer name short without an error. */
const MAX_BYTES = 63;

// Words that Postgres doesn't take as a bare name (`pg_get_keywords()`, categories R and T), and its system columns.
const RESERVED = new Set(
  `all analyse analyze and any array as asc asymmetric authorization binary both case cast check collate collation column
  concurrently constraint create cross current_catalog current_date current_role current_schema current_time
  current_timestamp current_user default deferrable desc distinct do else end except false fetch for foreign freeze from
  full grant group having ilike in initially inner intersect into is isnull join lateral leading left like limit
  localtime localtimestamp natural not notnull null offset on only or order outer overlaps placing primary references
  returning right select session_user similar some symmetric system_user table tablesample then to trailing true union
  unique user using variadic verbose when where window with
  tableoid xmin cmin xmax cmax ctid`.split(/\s+/),
);

const SPELLED_OUT: Record<string, string> = { "%": " percent ", "#": " number ", "&": " and ", ß: "ss" };

/** Names for a file's tables and their columns, in order: lower case, unique, and usable without quotes. */
export function sqlNames(fileName: string, tables: Pick<Table, "title" | "columns">[]): SqlNames[] {
  const stem = words(basename(fileName, extname(fileName)));
  const tableName = namer();
  return tables.map(({ title = "", columns }) => {
    const own = tables.length > 1 && words(title) !== stem ? words(title) : "";
    // The sheet's name tells a file's tables apart, so the file's name is the one to give way.
    const prefix = cut(stem, Math.max(MAX_BYTES / 3, MAX_BYTES - Buffer.byteLength(own) - 1));
    const table = identifier([prefix, own].filter(Boolean).join("_") || "data", "table");
    const columnName = namer();
    return {
      table: tableName(table.replace(/^pg_/, "table_pg_")),
      columns: columns.map(({ header }, i) => columnName(identifier(words(header) || `${i + 1}`, "column"))),
    };
  });
}

/** `name`, or else `name_2`, `name_3` and so on, cut to fit. The result is added to `taken`. */
export function uniqueName(name: string, taken: Set<string>, firstNumber = 2): string {
  let unique = cut(name, MAX_BYTES);
  for (let n = firstNumber; taken.has(unique); n++) unique = `${cut(name, MAX_BYTES - `_${n}`.length)}_${n}`;
  taken.add(unique);
  return unique;
}

/** Counts the uses of each name, so that the thousandth namesake doesn't try every number before its own. */
function namer(): (name: string) => string {
  const taken = new Set<string>();
  const uses = new Map<string, number>();
  return (name) => {
    const key = cut(name, MAX_BYTES);
    const use = (uses.get(key) ?? 0) + 1;
    uses.set(key, use);
    return uniqueName(name, taken, Math.max(2, use));
  };
}

/** Latin letters lose their accents, which people leave out when they type. Other scripts stay as they are. */
function words(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, "")
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu}\p{Ll})/gu, " ")
    .toLowerCase()
    .normalize("NFC")
    .replace(/[%#&ß]/g, (sign) => SPELLED_OUT[sign] ?? sign)
    .replace(/['’]/g, "")
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "");
}

function identifier(name: string, kind: "table" | "column"): string {
  if (!/^\p{L}/u.test(name)) return `${kind}_${name}`;
  return RESERVED.has(name) ? `${name}_${kind}` : name;
}

function cut(name: string, bytes: number): string {
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(Math.floor(bytes)));
  return name.slice(0, read).replace(/_$/, "");
}
