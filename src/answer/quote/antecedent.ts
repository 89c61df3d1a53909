import { withNeighbours } from "../../search/neighbours.ts";
import type { SearchDeps } from "../../search/search.ts";
import { pointsBack } from "./context.ts";
import { type Excerpt, excerptsOf } from "./excerpts.ts";
import type { Quotation } from "./select.ts";

/** A long paragraph is cut into passages, so what an opening "It" stands for may end the passage before. */
export async function withAntecedent(quotations: Quotation[], best: Excerpt, deps: SearchDeps): Promise<Quotation[]> {
  if (best.place > 0 || !pointsBack(best)) return quotations;
  const hit = (await withNeighbours([best.hit], deps)).find(({ ordinal }) => ordinal === best.hit.ordinal - 1);
  const last = hit && excerptsOf(hit).at(-1);
  if (last?.kind !== "sentence") return quotations;
  // What the answer has from that passage already would only interrupt the two.
  const others = quotations.filter((quotation) => quotation.hit.id !== last.hit.id);
  return [{ hit: last.hit, excerpts: [last] }, ...others];
}
