import { documentsOf } from "../../answer/citations.ts";
import { footnotesOf } from "../../answer/outcome.ts";
import { Trace } from "../../answer/trace.ts";
import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import type { EvalCase } from "../datasets/eval-case.ts";
import { checksJudge } from "../judge/by-checks.ts";
import { modelJudge } from "../judge/by-model.ts";
import { type Attempt, attemptCase } from "../scoring/attempt.ts";
import { score } from "../scoring/score.ts";
import { sum } from "../statistics/descriptive.ts";
import type { Plan } from "./plan.ts";
import type { Result, RunCase } from "./run.ts";

/** Gives the case to every variant and scores the replies. `documentIds` are all that those draw on. */
export async function runCase(
  given: EvalCase,
  position: number,
  plan: Plan,
  app: App,
): Promise<{ done: RunCase; documentIds: number[] }> {
  const { suite, variants, judgeModel } = plan;
  const attempts = new Map<string, Attempt>();
  const results: Record<string, Result> = {};

  // Whichever goes second finds caches warm, so they take turns to go first.
  const turn = position % variants.length;
  for (const { name, parts } of [...variants.slice(turn), ...variants.slice(0, turn)]) {
    try {
      attempts.set(name, await attemptCase(given, parts, suite));
    } catch (error) {
      results[name] = failure(error);
    }
  }

  for (const [i, { name, parts }] of variants.entries()) {
    const attempt = attempts.get(name);
    if (!attempt) continue;
    const judging = new Trace();
    const llm = judgeModel && judging.watch(judgeModel);
    const { embedder } = app.models;
    const samples: Attempt[] = [];
    const scoring = {
      given,
      attempt,
      suite,
      llm,
      embedder,
      judge: llm ? modelJudge(llm) : checksJudge({ embedder, notices: app.notices }),
      rival: i > 0 ? attempts.get(variants[0]?.name ?? "") : undefined,
      async again() {
        const sample = await attemptCase(given, parts, suite);
        samples.push(sample);
        return sample;
      },
    };
    results[name] = await score(scoring, suite.metrics).then((result) => {
      const spent = [...judging.calls, ...samples.map(({ usage }) => usage)];
      return { ...result, judgeTokens: sum(spent.map(({ inputTokens, outputTokens }) => inputTokens + outputTokens)) };
    }, failure);
  }
  const documentIds = [...attempts.values()].flatMap((attempt) => drawnOn(attempt) ?? plan.documentIds);
  return { done: { ...given, results }, documentIds: [...new Set(documentIds)] };
}

/** Nothing for an overview or a question back, which may name any document. */
function drawnOn({ outcome, findings: { route, found = [], passages = [] } }: Attempt): number[] | undefined {
  if (route === "overview" || outcome.kind === "clarify") return undefined;
  const cited = footnotesOf(outcome).flatMap(documentsOf);
  return [...cited, ...[...found, ...passages].map(({ documentId }) => documentId)];
}

/** A fault of the product or of the database is no finding about a case, and stops the run. */
function failure(error: unknown): Result {
  if (!(error instanceof KbError) || error.code === "database") throw error;
  const unspent = { ms: null, cost: null, tokens: 0, judgeTokens: 0 };
  return { verdict: "error", passed: false, error: error.message, ...unspent, checks: [], scores: {}, notComputed: {} };
}
