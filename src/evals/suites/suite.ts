import { basename, dirname, extname, resolve } from "node:path";
import { parseDocument, visit } from "yaml";
import { z } from "zod";
import { type Audience, OPERATOR } from "../../access/audience.ts";
import { type Variant, variantSchema } from "../../answer/variants/variant.ts";
import { count, flag, number, positive, section, text } from "../../config/fields.ts";
import { KbError, messageOf } from "../../errors.ts";
import type { Notices } from "../../runtime/notices.ts";
import { validate } from "../../runtime/validate.ts";
import { clean, oneLine } from "../../text/clean.ts";
import { fieldKey, readText } from "../datasets/records.ts";
import { METRIC_NAMES, METRIC_SETS, type MetricName } from "../scoring/catalog.ts";
import { type Assertion, assertionsSchema, oneOrMore } from "./assertion.ts";

export const REGRESSION_SET = "regression";
const MOST_VARIANTS = 8;
/** Such as `baseline.json`, or `baseline.json:keywords` for one of its variants. */
const REPORT_FILE = /\.json(?::[^:/\\]+)?$/i;
export const MOST_CONCURRENCY = 32;

const between = (least: number, most: number): z.ZodType<number> =>
  count.pipe(z.number().min(least, `must be ${least} to ${most}`).max(most, `must be ${least} to ${most}`));

const share = z.preprocess(
  (value) =>
    typeof value === "string" && value.endsWith("%") ? Number(value.slice(0, -1) || Number.NaN) / 100 : value,
  number.refine((value) => value >= 0 && value <= 1, "must be a share such as 0.9 or 90%"),
);

const metricList = oneOrMore(
  text.transform((given, context): MetricName[] => {
    const isMeant = (name: string): boolean => fieldKey(name) === fieldKey(given);
    const found = Object.entries(METRIC_SETS).find(([name]) => isMeant(name))?.[1] ?? METRIC_NAMES.filter(isMeant);
    const choices = [...new Set([...Object.keys(METRIC_SETS), ...METRIC_NAMES])].join(", ");
    if (found.length === 0) context.addIssue(`is ${given}, which is no metric. Choose from: ${choices}`);
    return found;
  }),
).transform((lists) => lists.flat());

const gatesSchema = section({
  passRate: share.optional(),
  wrongRate: share.optional(),
  refusalRate: share.optional(),
  p95Ms: positive.optional(),
  /** Of all the answers of one variant. */
  cost: positive.optional(),
  /** The worst mean that each may have. */
  metrics: z.partialRecord(z.enum(METRIC_NAMES), number).default({}),
  noRegression: z
    .preprocess(
      (value) => (typeof value === "object" ? value : { against: value }),
      z.strictObject({ against: text, cases: count.default(0), metrics: metricList.default([]) }),
    )
    .optional(),
});
export type Gates = z.output<typeof gatesSchema>;

const audience = text.transform((given, context): Audience => {
  if (given === "operator") return OPERATOR;
  if (given === "team" || given === "public") return { clearance: given, places: [] };
  if (!/^[a-z]+:\w+$/.test(given))
    context.addIssue("must be team, public, operator, or a channel such as slack:C024BE91L");
  return { clearance: "team", places: [given] };
});

// A colon parts a run from its variant.
const VARIANT_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._-]{0,39}$/u;

const isGroup = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Variants are given by name, or as a list in which each has a `name`. */
function named(given: unknown): unknown {
  if (isGroup(given)) return Object.entries(given).map(([name, variant]) => ({ name, variant: variant ?? {} }));
  return Array.isArray(given) && given.every(isGroup)
    ? given.map(({ name, ...variant }) => ({ name, variant }))
    : undefined;
}

const namedVariant = z.object({
  name: text.refine((name) => VARIANT_NAME.test(name), "must be up to 40 letters, digits, dots or dashes"),
  variant: z.custom(isGroup, "must be a group of settings, such as {model: NAME}").pipe(variantSchema),
});

const variants = z.preprocess(
  named,
  z
    .array(namedVariant, "must be groups of settings by name")
    .min(1, "must have a variant")
    .max(MOST_VARIANTS, `must be ${MOST_VARIANTS} at most`)
    .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, "must each have a name of their own"),
);

const suiteSchema = section({
  name: text.transform((name) => oneLine(clean(name))).optional(),
  description: text.optional(),
  dataset: oneOrMore(text).default([]),
  cases: z.array(z.unknown(), "must be a list").default([]),
  audience: audience.prefault("team"),
  approvedAnswers: flag.optional(),
  variants: variants.prefault({ current: {} }),
  metrics: metricList.prefault(["retrieval", "text", "correctness"]),
  k: between(1, 50).default(5),
  samples: between(2, 10).default(3),
  rubric: text.optional(),
  assert: assertionsSchema.default([]),
  gates: gatesSchema,
  concurrency: between(1, MOST_CONCURRENCY).default(4),
});

export interface Suite {
  name: string;
  /** Paths, and `regression`. */
  datasets: string[];
  /** Those written in the suite itself, as they stand there. */
  cases: unknown[];
  audience: Audience;
  /** Whether an approved answer may be served, as it is in production. */
  approvedAnswers: boolean;
  variants: { name: string; variant: Variant }[];
  metrics: MetricName[];
  k: number;
  /** How many answers self-consistency compares. */
  samples: number;
  rubric: string | undefined;
  assertions: Assertion[];
  gates: Gates;
  concurrency: number;
}

export async function readSuite(path: string, notices: Pick<Notices, "once">): Promise<Suite> {
  if (/\.(?:jsonl|csv|tsv)$/i.test(path))
    throw new KbError(
      "usage",
      `${path} is a dataset. A suite is a YAML file, and can be the one line "dataset: ${basename(path)}".`,
    );
  const given = suiteYaml(await readText(path, notices), path);
  const {
    name,
    description: _,
    dataset,
    assert,
    approvedAnswers,
    metrics,
    gates,
    rubric,
    ...rest
  } = validate(suiteSchema, given, path);
  const wanted = new Set<string>([...metrics, ...Object.keys(gates.metrics), ...(gates.noRegression?.metrics ?? [])]);
  if (rubric) wanted.add("rubric");
  if (gates.noRegression && REPORT_FILE.test(gates.noRegression.against))
    gates.noRegression.against = resolve(dirname(path), gates.noRegression.against);
  return {
    ...rest,
    name: name ?? basename(path, extname(path)),
    datasets: dataset.map((file) => (file === REGRESSION_SET ? file : resolve(dirname(path), file))),
    // With them, the regression set would be answered by its own references.
    approvedAnswers: approvedAnswers ?? !dataset.includes(REGRESSION_SET),
    metrics: METRIC_NAMES.filter((metric) => wanted.has(metric)),
    rubric,
    assertions: assert,
    gates,
  };
}

/** Unlike the configuration's reader, it takes merge keys, and keeps a variant that has nothing after its name. */
function suiteYaml(source: string, path: string): unknown {
  const document = parseDocument(source, { merge: true });
  visit(document, {
    Scalar(_key, scalar) {
      // `contains: 1.50` must keep its zero. A setting that wants a number takes it as text too.
      if (typeof scalar.value === "number" && String(scalar.value) !== scalar.source) scalar.value = scalar.source;
    },
  });
  try {
    const [error] = document.errors;
    if (error) throw error;
    return document.toJS();
  } catch (error) {
    throw new KbError("usage", `${path} is not valid YAML: ${messageOf(error).trim()}`);
  }
}
