/** Where a `round(x, 2)` starts and where its second argument does, in bytes of the query. */
export type Rounding = [call: number, places: number];

/** Postgres rounds only `numeric` to some places, and a median or a correlation is a float. So `x` is cast. */
export function castBeforeRounding(query: string, roundings: Rounding[]): string {
  // One character for each byte, since the parser counts bytes.
  const bytes = Buffer.from(query).toString("latin1");
  const insertions = roundings.flatMap(([call, places]) => [
    { at: bytes.indexOf("(", call) + 1, text: "(" },
    { at: bytes.lastIndexOf(",", places), text: ")::numeric" },
  ]);
  const cast = insertions
    .sort((a, b) => b.at - a.at)
    .reduce((whole, { at, text }) => whole.slice(0, at) + text + whole.slice(at), bytes);
  return Buffer.from(cast, "latin1").toString();
}
