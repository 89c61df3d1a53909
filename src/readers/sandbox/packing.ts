// Rows cross from the reader's process as JSON in batches, a third of the size that they have as arrays.
import type { Cell, Reading, Table } from "../reading.ts";

type PackedTable = Omit<Table, "rows"> & { rowCount: number; batches: Uint8Array[] };

export type PackedReading = Omit<Reading, "tables"> & { tables: PackedTable[] };

const CELLS_PER_BATCH = 20_000;

export function pack(reading: Reading): PackedReading {
  return { ...reading, tables: reading.tables.map(packTable) };
}

export function unpack(reading: PackedReading): Reading {
  return { ...reading, tables: reading.tables.map(unpackTable) };
}

function packTable({ rows, ...table }: Table): PackedTable {
  const batches: Uint8Array[] = [];
  const batch: Cell[][] = [];
  const flush = (): number => batches.push(new TextEncoder().encode(JSON.stringify(batch.splice(0))));
  for (const row of rows) if (batch.push(row) * row.length >= CELLS_PER_BATCH) flush();
  flush();
  return { ...table, rowCount: rows.length, batches };
}

function unpackTable({ rowCount, batches, ...table }: PackedTable): Table {
  const rows = {
    length: rowCount,
    *[Symbol.iterator]() {
      for (const batch of batches) yield* JSON.parse(new TextDecoder().decode(batch)) as Cell[][];
    },
  };
  return { ...table, rows };
}
