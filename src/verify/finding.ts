import type { Grounds } from "./grounds.ts";
import type { Statement } from "./statement.ts";

export interface Finding {
  check: "source" | "quote" | "planted" | "number" | "date" | "name" | "negation" | "overlap" | "phrase" | "audit";
  /** A sentence that a person or a model can act on. */
  reason: string;
  /** From 0 to 1: how strongly it speaks against the claim. */
  risk: number;
  /** Set when the source says otherwise, and isn't merely silent. */
  contradiction?: true;
}

/** Enough to fail a claim, whatever an audit says. */
export const FAULT = 0.9;
/** Worth an auditor's attention, and enough to fail a claim that is weak besides. */
export const DOUBT = 0.15;
/** Worth an auditor's attention, and no more. */
export const HINT = 0.01;

/** The least support with which a claim passes when no model audits it. */
export const SUPPORTED = 0.5;

/** What each free check is given. */
export interface Comparison {
  claim: Statement;
  grounds: Grounds;
  /** The sentences of the sources that share words with the claim, nearest first. */
  near: Statement[];
  question: Statement;
  /** Whether the claim is in another language than its sources, so that only numbers and names can be compared. */
  translated: boolean;
}

/** From 0 to 1, higher is better. */
export function supportOf(findings: Finding[]): number {
  return findings.reduce((support, { risk }) => support * (1 - risk), 1);
}

export function hasFault(findings: Finding[]): boolean {
  return findings.some(({ risk }) => risk >= FAULT);
}
