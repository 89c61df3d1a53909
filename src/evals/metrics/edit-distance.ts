/** The least cost of turning one list into the other, where adding or dropping an item costs 1. */
export function editDistance(first: string[], second: string[], costOfReplacing: number): number {
  // Numbers compare several times faster than strings, and every pair is compared.
  const ids = new Map(second.map((item, id) => [item, id]));
  const columns = Int32Array.from(second, (item) => ids.get(item) ?? -1);
  const costs = Int32Array.from(second, (_, column) => column + 1);
  for (const [row, item] of first.entries()) {
    const id = ids.get(item) ?? -1;
    let diagonal = row;
    let left = row + 1;
    for (let column = 0; column < columns.length; column++) {
      const above = costs[column] as number;
      left = Math.min(above + 1, left + 1, columns[column] === id ? diagonal : diagonal + costOfReplacing);
      costs[column] = left;
      diagonal = above;
    }
  }
  return costs.at(-1) ?? first.length;
}
