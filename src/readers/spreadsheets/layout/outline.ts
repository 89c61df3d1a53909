const TOLERANCE = 1e-9;

/**
 * A pivot table in Excel's usual form puts each group's subtotal over its members, under the group's bare name. That
 * shows in the grand total, which is then half of what the rows add up to. Gives those rows, or none unless they
 * account for all of `rows`.
 */
export function groupHeads(rows: number[], grandTotal: number[], numbersOf: (row: number) => number[]): number[] {
  const numbers = rows.map(numbersOf);
  const sumOf = (some: number[][]): number[] =>
    grandTotal.map((_, c) => some.reduce((sum, row) => sum + (row[c] ?? 0), 0));
  if (
    !grandTotal.some(Boolean) ||
    !isSame(
      sumOf(numbers),
      grandTotal.map((value) => value * 2),
    )
  )
    return [];

  const heads: number[] = [];
  let open: number[] | undefined;
  let members: number[] = [];
  for (const [i, own] of numbers.entries()) {
    if (open) {
      members = sumOf([members, own]);
      if (isSame(members, open)) open = undefined;
    } else if (own.some(Boolean)) {
      heads.push(rows[i] as number);
      [open, members] = [own, []];
    }
  }
  return open ? [] : heads;
}

const isSame = (a: number[], b: number[]): boolean =>
  a.every((value, c) => Math.abs(value - (b[c] ?? 0)) <= TOLERANCE * Math.abs(value));
