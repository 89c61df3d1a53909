import { type LanguageModel, ModelError } from "../models/language/language-model.ts";
import { audit, type Verdict } from "./audit.ts";
import { type CheckedClaim, checkClaim } from "./check-claim.ts";
import type { Claim, ListedSource } from "./claim.ts";
import { correct } from "./correct.ts";
import { hasFault } from "./finding.ts";
import type { CheckContext } from "./free-checks.ts";

export interface JudgedClaim extends CheckedClaim {
  /** `passed` needs both the free checks and the audit. `withdrawn` is a failed claim that the model gave up. */
  state: "unaudited" | "passed" | "failed" | "withdrawn";
  verdict?: Verdict | undefined;
}

export interface Verification {
  /** Each claim in its last form, in the draft's order. */
  claims: JudgedClaim[];
  /** The claims that each audit saw, as it left them. */
  rounds: JudgedClaim[][];
  /** Why it ended early, if the model failed. */
  interruption?: ModelError;
}

interface VerifyContext extends CheckContext {
  llm: LanguageModel;
}

const MOST_ROUNDS = 3;

/** Layers 3 and 4: checks and audits each claim, and has those that fail corrected, checked and audited again. */
export async function verify(drafted: Claim[], sources: ListedSource[], context: VerifyContext): Promise<Verification> {
  let claims = await Promise.all(drafted.map((claim) => check(claim, sources, context)));
  const rounds: JudgedClaim[][] = [];
  try {
    while (claims.some(is("unaudited"))) {
      const audited = await judge(claims.filter(is("unaudited")), sources, context);
      claims = replace(claims, "unaudited", audited);
      rounds.push(audited);
      if (rounds.length === MOST_ROUNDS || !audited.some(is("failed"))) break;
      claims = replace(claims, "failed", await mend(claims, sources, context));
    }
    return { claims, rounds };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return { claims, rounds, interruption: error };
  }
}

function is(state: JudgedClaim["state"]): (claim: JudgedClaim) => boolean {
  return (claim) => claim.state === state;
}

function replace(claims: JudgedClaim[], state: JudgedClaim["state"], replacements: JudgedClaim[]): JudgedClaim[] {
  const waiting = [...replacements];
  return claims.map((claim) => (claim.state === state ? (waiting.shift() ?? claim) : claim));
}

async function check(claim: Claim, sources: ListedSource[], context: CheckContext): Promise<JudgedClaim> {
  return { ...(await checkClaim(claim, sources, context)), state: "unaudited" };
}

async function judge(claims: JudgedClaim[], sources: ListedSource[], context: VerifyContext): Promise<JudgedClaim[]> {
  const verdicts = await audit(claims, sources, context);
  return claims.map((claim, i) => {
    const verdict = verdicts[i];
    return { ...claim, verdict, state: verdict?.supported && !hasFault(claim.findings) ? "passed" : "failed" };
  });
}

async function mend(claims: JudgedClaim[], sources: ListedSource[], context: VerifyContext): Promise<JudgedClaim[]> {
  const failed = claims.filter(is("failed"));
  const kept = claims.filter(is("passed")).map(({ text }) => text);
  const faults = failed.map((claim) => ({ claim, problems: problemsOf(claim) }));
  const replacements = await correct(faults, kept, sources, context);
  return Promise.all(
    failed.map(async (claim, i): Promise<JudgedClaim> => {
      const replacement = replacements[i];
      if (!replacement?.text.trim()) return { ...claim, state: "withdrawn" };
      const mended = await check(replacement, sources, context);
      // To audit the same claim again would only give it another chance to slip through.
      return wording(mended) === wording(claim) ? claim : mended;
    }),
  );
}

function problemsOf({ findings, verdict }: JudgedClaim): string[] {
  return [...findings.map(({ reason }) => reason), ...(verdict && !verdict.supported ? [verdict.reason] : [])];
}

function wording({ text, cited }: CheckedClaim): string {
  return JSON.stringify([text, cited]);
}
