import type { ListedSource } from "./claim.ts";
import { contradicts } from "./free-checks.ts";
import { groundsOf } from "./grounds.ts";
import type { JudgedClaim } from "./verify.ts";

export interface Ruling {
  /** `unconfirmed`: claims failed and nothing useful is left. `not-answered`: any claims are beside the point. */
  result: "verified" | "unverified" | "unconfirmed" | "not-answered";
  posted: JudgedClaim[];
  dropped: JudgedClaim[];
}

/** Layer 5: which claims are posted. Strict posts only those that passed; lenient posts others too, as unverified. */
export function rule(claims: JudgedClaim[], mode: "strict" | "lenient"): Ruling {
  const posted = claims.filter((claim) => claim.state === "passed" || (mode === "lenient" && mayBeRisked(claim)));
  const dropped = claims.filter((claim) => !posted.includes(claim));
  if (posted.some(({ state }) => state !== "passed")) return { result: "unverified", posted, dropped };
  if (posted.some(({ verdict }) => verdict?.answers)) return { result: "verified", posted, dropped };
  return { result: dropped.length > 0 ? "unconfirmed" : "not-answered", posted: [], dropped };
}

/** No warning makes up for obeying a planted instruction, or for a claim that its own author has given up. */
function mayBeRisked({ state, findings }: JudgedClaim): boolean {
  return state !== "withdrawn" && findings.every(({ check }) => check !== "planted");
}

export function isFromWeb({ cited }: JudgedClaim, sources: ListedSource[]): boolean {
  return cited.some(({ source }) => sources[source - 1]?.kind === "web");
}

/** Leaves out what the web says against the team's own sources, if the draft admits it or the free checks find it. */
export function ownSourcesFirst(claims: JudgedClaim[], sources: ListedSource[], disagreeing: number[]): JudgedClaim[] {
  const own = sources.filter(({ kind }) => kind !== "web");
  const disputed = own.some((source) => disagreeing.includes(sources.indexOf(source) + 1));
  const overrides = ({ text, cited }: JudgedClaim): boolean =>
    (disputed && cited.some(({ source }) => disagreeing.includes(source))) ||
    own.some((source) => contradicts(text, groundsOf([source])));
  return claims.filter((claim) => !(isFromWeb(claim, sources) && overrides(claim)));
}
