import type { Answered } from "./outcome.ts";

const STANDINGS: Record<Answered["status"], string> = {
  verified: "Verified against the sources",
  quoted: "Quoted from the sources",
  approved: "Approved by a reviewer",
  unverified: "Not verified: check the sources before relying on it",
};

/** How far an answer can be trusted, in a few words. The overview cites nothing, and needs none. */
export function standingOf({ status, citations: [first] }: Answered): string | undefined {
  if (status !== "quoted") return STANDINGS[status];
  return first?.kind === "sql" ? "Computed from the table" : first && STANDINGS.quoted;
}
