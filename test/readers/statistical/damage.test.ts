import { readdirSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { KbError } from "../../../src/errors.ts";
import { readTable } from "../read-table.ts";
import { FIXTURES, fixture, readFixture } from "./fixture.ts";

const FILES = readdirSync(FIXTURES).filter((name) => /^(survey|kinds|workspace)/.test(name));
const RUNS = { seed: 3, numRuns: 80 };
const JS_TYPES: Record<string, string> = { integer: "number", number: "number", boolean: "boolean" };

/** Undefined for a refusal, which must come from a check of ours and not from a slip that the language caught. */
function attempt(name: string, bytes: Uint8Array) {
  return readTable(name, bytes).catch((error) => {
    expect(error).toBeInstanceOf(KbError);
    expect(error.message).toContain(name);
    expect(error.message).not.toMatch(
      /undefined|out of range|outside|Invalid (typed )?array|not a function|call stack/,
    );
  });
}

describe.each(FILES)("%s", (name) => {
  const whole = fixture(name);
  const position = fc.noBias(fc.nat(whole.length - 1));

  test("cut short, it is refused or gives every row", async () => {
    const { rows } = await readFixture(name);
    const property = fc.asyncProperty(position, async (length) => {
      const table = await attempt(name, whole.subarray(0, length));
      if (table) expect(table.rows).toEqual(rows);
    });
    await fc.assert(property, RUNS);
  });

  test("with bytes changed, it is refused or gives well-formed tables", async () => {
    const byte = fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0xff), fc.nat(255));
    const property = fc.asyncProperty(
      fc.array(fc.tuple(position, byte), { minLength: 1, maxLength: 4 }),
      async (changes) => {
        const bytes = Buffer.from(whole);
        for (const [at, value] of changes) bytes[at] = value;
        for (const { rows, types } of (await attempt(name, bytes))?.tables ?? []) {
          const fits = (cell: unknown, c: number) =>
            cell === null || (typeof cell === (JS_TYPES[types[c] ?? ""] ?? "string") && !Number.isNaN(cell));
          expect(rows.filter((row) => row.length !== types.length || !row.every(fits))).toEqual([]);
        }
      },
    );
    await fc.assert(property, RUNS);
  });
});
