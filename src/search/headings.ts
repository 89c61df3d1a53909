import { terms } from "../text/terms.ts";
import type { Interpretation } from "./interpret.ts";
import type { Hit } from "./passage.ts";

// In standard deviations of a ranking, like the fused score.
const WHOLE_HEADING_BONUS = 2;
const EXACT_HEADING_BONUS = 6;

/** Moves up the passages of a section that the question names, such as "the cash flow statement". */
export function namedSectionsFirst(hits: Hit[], { weights, keywords }: Interpretation): Hit[] {
  const own = keywords.filter(({ weight }) => weight === 1);
  return hits
    .map((hit) => {
      const heading = [...new Set(terms(hit.headings.at(-1) ?? "", hit.language))];
      const named = heading.filter((term) => weights.get(term) === 1).length;
      const isAllOfIt = named > 0 && named === heading.length && named === own.length;
      if (isAllOfIt) return { ...hit, score: hit.score + EXACT_HEADING_BONUS };
      return named > 1 ? { ...hit, score: hit.score + (WHOLE_HEADING_BONUS * named) / heading.length } : hit;
    })
    .sort((a, b) => b.score - a.score);
}
