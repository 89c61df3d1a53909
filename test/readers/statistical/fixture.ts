import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { readTable } from "../read-table.ts";

export const FIXTURES = new URL("fixtures/", import.meta.url);
export const fixture = (name: string) => readFileSync(new URL(name, FIXTURES));
export const readFixture = (name: string) => readTable(name, fixture(name));

/** The columns that fixtures/make.R writes in every format. */
export function expectSurvey({ rows, columns }: Awaited<ReturnType<typeof readTable>>) {
  expect(rows.map((row) => row.slice(0, 6))).toEqual([
    [1, "Zoë", 1.72, "1959-12-31", "2024-01-15T09:30:05", 1],
    [2, "Дарина", null, "2024-02-29", null, 2],
    [3, null, 1.605, null, "1955-06-01T23:59:59", 2],
    [4, "007", -2, "1970-01-01", "2000-01-01T00:00:00", 3],
  ]);
  expect(columns.slice(0, 6)).toEqual([
    { header: "id", type: "integer" },
    { header: "name", type: "text" },
    { header: "height", type: "number", label: "Größe in m" },
    { header: "visit", type: "date" },
    { header: "seen", type: "timestamp" },
    { header: "rating", type: "integer", label: "How was it?", valueLabels: { 1: "low", 2: "mäßig", 3: "high" } },
  ]);
}
