import {
  type Generation,
  type LanguageModel,
  ModelError,
  NO_USAGE,
  type Usage,
} from "../models/language/language-model.ts";
import type { Findings, Layers } from "./findings.ts";

export interface ModelCall extends Usage {
  task: string;
  model: string;
  ms: number;
  fault?: string;
}

export type Step = "approved" | "search" | "understand" | "web" | "sql" | "draft" | "verify" | "compute" | "quote";

/** Hears each step begin. Steps may overlap or come again, and an answer takes only those that it needs. */
export type StepListener = (step: Step) => unknown;

/** What happened on the way to an answer. It is stored with the answer. */
export class Trace {
  /** Milliseconds spent in each step. */
  readonly timings: Record<string, number> = {};
  readonly calls: ModelCall[] = [];
  readonly findings: Findings = {};
  readonly layers: Layers = {};
  readonly #onStep: StepListener | undefined;

  constructor(onStep?: StepListener) {
    this.#onStep = onStep;
  }

  note(findings: Findings): void {
    Object.assign(this.findings, findings);
  }

  layer(results: Layers): void {
    Object.assign(this.layers, results);
  }

  async step<Result>(name: Step, work: () => Promise<Result>): Promise<Result> {
    // A listener that is slow, or whose reader has gone, costs the answer nothing.
    new Promise((resolve) => resolve(this.#onStep?.(name))).catch(() => {});
    const started = performance.now();
    try {
      return await work();
    } finally {
      this.timings[name] = (this.timings[name] ?? 0) + Math.round(performance.now() - started);
    }
  }

  /** The same model, with each of its calls noted here. */
  watch(model: LanguageModel): LanguageModel {
    const generate = async <Value>(generation: Generation<Value>): Promise<{ value: Value; usage: Usage }> => {
      const started = performance.now();
      const note = (usage: Usage, fault?: string): unknown =>
        this.calls.push({
          task: generation.name,
          model: model.id,
          ms: Math.round(performance.now() - started),
          ...usage,
          fault,
        });
      try {
        const result = await model.generate(generation);
        note(result.usage);
        return result;
      } catch (error) {
        if (error instanceof ModelError) note(error.usage, error.fault);
        else note(NO_USAGE, "internal");
        throw error;
      }
    };
    return { id: model.id, generate };
  }
}
