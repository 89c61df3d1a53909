import type { Candidate } from "./mention.ts";
import { RELATIONS } from "./phrases.ts";
import { wordsOf } from "./roles.ts";
import { phraseOf, type Token } from "./tokens.ts";

/** "Reports to Ana" is Ana in the column `Manager`, and not in `Name`, where she may stand as well. */
export function findRelations(tokens: Token[], values: Candidate[]): Candidate[] {
  return values.flatMap((value) => {
    const [mention] = value.mentions;
    const start = value.start - 2;
    const relation =
      start >= 0 && RELATIONS.find(({ said }) => said.includes(phraseOf(tokens.slice(start, value.start))));
    const fits = relation && mention?.kind === "values" && relation.written.includes(wordsOf(mention.column));
    return fits ? [{ ...value, start }] : [];
  });
}
