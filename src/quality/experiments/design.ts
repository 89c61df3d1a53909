// All that is settled before an experiment starts. Choosing the measure or the sample after a look would bias the result.
import { z } from "zod";
import { variantSchema } from "../../answer/variants/variant.ts";
import { choice, count, number, positive, section, slug, text } from "../../config/fields.ts";
import { change } from "../../config/quality.ts";
import { parseYaml } from "../../config/yaml.ts";
import { KbError } from "../../errors.ts";
import { clean, oneLine } from "../../text/clean.ts";
import { MEASURE_NAMES } from "./measures.ts";

const MOST_ARMS = 6;
const LONGEST_HYPOTHESIS = 300;
const LONGEST_FILE = 100_000;
const MOST_DAYS = 365;

const between = (least: number, most: number): z.ZodType<number> =>
  number.refine((value) => value >= least && value <= most, `must be ${least} to ${most}`);

const arm = variantSchema
  .safeExtend({ name: slug, weight: between(0.001, 1000).default(1) })
  .transform(({ name, weight, ...variant }) => ({ name, weight, variant }));

/** As an alert's rule, with the control as its baseline. */
const guard = section({
  metric: choice(MEASURE_NAMES),
  above: number.optional(),
  below: number.optional(),
  up: change.optional(),
  down: change.optional(),
  windowHours: between(0.1, MOST_DAYS * 24).default(7 * 24),
  minSample: count.default(10),
}).refine(
  ({ above, below, up, down }) => [above, below, up, down].filter((limit) => limit !== undefined).length === 1,
  "must have one of above, below, up and down",
);
export type Guard = z.output<typeof guard>;

const DEFAULT_GUARDS = [
  { metric: "satisfaction", down: "10 points" },
  { metric: "groundedness", down: "5 points" },
  { metric: "answered", down: "10 points" },
  { metric: "latency", up: "50%" },
  { metric: "failures", above: 0.25, windowHours: 24 },
];

const stages = z
  .array(
    count.pipe(z.number().min(1, "must be 1 to 100").max(100, "must be 1 to 100")),
    "must be a list of percentages",
  )
  .refine(
    (percents) => percents.length > 0 && percents.every((percent, i) => percent > (percents[i - 1] ?? 0)),
    "must rise, as in [5, 25, 50, 100]",
  );

export const designSchema = z
  .strictObject(
    {
      name: slug,
      hypothesis: text
        .transform((value) => oneLine(clean(value)))
        .pipe(z.string().max(LONGEST_HYPOTHESIS, `must be at most ${LONGEST_HYPOTHESIS} characters`))
        .optional(),
      /** The first is the control. */
      variants: z
        .array(arm, "must be a list")
        .min(2, "must be the control and at least one other")
        .max(MOST_ARMS, `must be at most ${MOST_ARMS}`)
        .refine(
          (arms) => new Set(arms.map(({ name }) => name)).size === arms.length,
          "must each have a name of their own",
        )
        .refine(
          ([control]) => Object.keys(control?.variant ?? {}).length === 0,
          "must begin with the control, which is production and has only a name and a weight",
        ),
      /** The one measure that decides. */
      metric: choice(MEASURE_NAMES).default("satisfaction"),
      /** The smallest difference worth finding, as Cohen's d between people. It sets the sample. */
      effect: between(0.05, 3).default(0.5),
      alpha: between(0.005, 0.2).default(0.05),
      minDays: between(0, MOST_DAYS).default(7),
      maxDays: between(0.01, MOST_DAYS).default(28),
      /** How much more a question may cost under a winner. */
      costLimit: change.prefault("25%"),
      stages: stages.default([5, 25, 50, 100]),
      stageHours: positive.default(24),
      guards: z.array(guard, "must be a list").prefault(DEFAULT_GUARDS),
    },
    { error: "must hold a name and variants" },
  )
  .refine(
    ({ minDays, maxDays }) => minDays <= maxDays,
    "must have a maxDays of at least its minDays, which is 7 unless given",
  )
  .transform(({ variants, ...design }) => ({ ...design, arms: variants }));

export type Design = z.output<typeof designSchema>;

export function readDesign(content: string, fileName: string, { byOperator = false } = {}): Design {
  if (content.length > LONGEST_FILE) throw new KbError("too-large", `${fileName} is over ${LONGEST_FILE} characters.`);
  const design = parseYaml(content, fileName, designSchema);
  if (byOperator || design.arms.every(({ variant }) => !variant.baseUrl)) return design;
  throw new KbError(
    "usage",
    "A baseUrl is sent documents, so only the operator may name one. Use kb experiment start.",
  );
}
