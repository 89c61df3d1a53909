// All that can be found wrong with a run before its first question.
import { existsSync } from "node:fs";
import { OPERATOR } from "../../access/audience.ts";
import { pinVariant, type SetUp, setUp } from "../../answer/variants/set-up.ts";
import { variantText } from "../../answer/variants/variant.ts";
import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import { listDocuments } from "../../ingest/documents.ts";
import type { LanguageModel } from "../../models/language/language-model.ts";
import { sha256 } from "../../runtime/sha256.ts";
import { sql } from "../../store/database.ts";
import { type EvalCase, isNamed } from "../datasets/eval-case.ts";
import { loadCases } from "../datasets/load-cases.ts";
import { FREE_CHECKS } from "../judge/by-checks.ts";
import { judgingModel } from "../judge/judge.ts";
import type { Suite } from "../suites/suite.ts";
import { sideOf, splitReference } from "./compare.ts";
import type { Baseline } from "./gates.ts";
import { findRun, findRunWhere } from "./read.ts";
import { isReportFile, loadRun } from "./report-file.ts";
import type { RunSetting } from "./run.ts";

export interface Plan {
  suite: Suite;
  cases: EvalCase[];
  variants: { name: string; parts: SetUp }[];
  judgeModel: LanguageModel | undefined;
  /** Of the documents that the audience may see. */
  documentIds: number[];
  setting: RunSetting;
  fingerprint: string;
}

/** The last run of the suite that passed, so that a regression goes on failing until it is mended. */
const PREVIOUS = "previous";
const DOCUMENTS_NAMED = 5;

export async function planRun(suite: Suite, app: App): Promise<Plan> {
  const cases = await loadCases(suite, app);
  const documents = await listDocuments(app.db, suite.audience);
  if (documents.length === 0)
    throw new KbError(
      "usage",
      "The suite's audience may see no document. Add some with kb ingest, or name another audience.",
    );
  const wanted = new Set(cases.flatMap((given) => given.documents.map(({ name }) => name)));
  const missing = [...wanted].filter((name) => !documents.some((document) => isNamed(document.name, name)));
  if (missing.length > 0) {
    const named = missing.slice(0, DOCUMENTS_NAMED).join(", ") + (missing.length > DOCUMENTS_NAMED ? ", …" : "");
    app.notices.once(
      `missing/${suite.name}`,
      `The cases name relevant documents that their audience doesn't have: ${named}.`,
    );
  }

  const variants = [];
  for (const { name, variant } of suite.variants) {
    const pinned = await pinVariant(app, variant);
    variants.push({ name, pinned, parts: await setUp(app, variant) });
  }
  const judgeModel = judgingModel(app.config);
  const { metrics, k, approvedAnswers, samples, rubric, audience } = suite;
  const setting = {
    variants: variants.map(({ name, pinned, parts }) => ({
      name,
      model: parts.models.llm?.id ?? "none",
      promptVersion: pinned.prompts,
      description: variantText({ ...pinned, prompts: parts.models.llm && pinned.prompts }),
    })),
    judge: judgeModel?.id ?? FREE_CHECKS,
    metrics,
    k,
    approvedAnswers,
  };
  const versions = documents.map(({ id, sha256 }) => [id, sha256]);
  const fingerprint = sha256(JSON.stringify([suite.name, setting, samples, rubric, audience, cases, versions]));
  return { suite, cases, variants, judgeModel, documentIds: documents.map(({ id }) => id), setting, fingerprint };
}

/** The run that the suite's gate compares with. There may be none yet, if the coming run is to be `keptAs` it. */
export async function baselineOf(
  suite: Suite,
  keptAs: (string | undefined)[],
  app: App,
): Promise<Baseline | undefined> {
  const against = suite.gates.noRegression?.against;
  if (against === undefined) return undefined;
  const [reference, variant] = splitReference(against);
  if (isReportFile(reference) && keptAs.includes(reference) && !existsSync(reference)) return undefined;
  const run = isReportFile(reference)
    ? await loadRun(reference, app)
    : reference === PREVIOUS
      ? await findRunWhere(app.db, OPERATOR, sql`suite = ${suite.name} and passed`)
      : await findRun(app.db, OPERATOR, reference);
  if (run) return { run, variant: variant && sideOf(run, variant).variant };
  if (reference === PREVIOUS || keptAs.includes(reference)) return undefined;
  throw new KbError(
    "usage",
    `The suite compares with the run ${reference}, and there is none. Make it with --name ${reference}.`,
  );
}
