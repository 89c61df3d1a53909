import type { App } from "../../app.ts";
import type { LanguageModel, Usage } from "../../models/language/language-model.ts";
import { createLanguageModel } from "../../models/language/providers.ts";
import { checksJudge } from "./by-checks.ts";
import { modelJudge } from "./by-model.ts";
import type { JudgeCase } from "./case.ts";
import type { Scores } from "./scores.ts";

export interface Judge {
  /** A model's id, or `free checks`. It is stored and shown with every score. */
  name: string;
  /** Throws a `ModelError` in place of a score that it can't vouch for. */
  judge(judged: JudgeCase): Promise<{ scores: Scores; usage: Usage }>;
}

export function createJudge({ config, models, notices }: Pick<App, "config" | "models" | "notices">): Judge {
  const model = judgingModel(config);
  return model ? modelJudge(model) : checksJudge({ embedder: models.embedder, notices });
}

/** By default, the model that answers. */
export function judgingModel({ llm, secrets, quality }: App["config"]): LanguageModel | undefined {
  const { judgeProvider: provider = llm.provider, judgeModel, judgeBaseUrl } = quality;
  // One provider's model and address mean nothing to another.
  const shared = provider === llm.provider ? llm : undefined;
  return createLanguageModel({
    llm: { ...llm, provider, model: judgeModel ?? shared?.model, baseUrl: judgeBaseUrl ?? shared?.baseUrl },
    secrets,
  });
}
