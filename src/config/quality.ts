import { CronExpressionParser } from "cron-parser";
import { z } from "zod";
import { choice, count, httpUrl, number, PROVIDERS, positive, section, text, url } from "./fields.ts";

export const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"] as const;

const METRICS = [
  "questions",
  "answered",
  "refused",
  "satisfaction",
  "groundedness",
  "latency-p50",
  "latency-p95",
  "cost",
  "cost-per-question",
  "backlog",
  "drift",
] as const;
export type Metric = (typeof METRICS)[number];

function matching(pattern: RegExp, example: string): z.ZodType<string> {
  return text.pipe(z.string().regex(pattern, `must be like ${example}`));
}

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}

const channel = matching(/^[a-z]+:\w+$/, "slack:C024BE91L or discord:81384788765712384").optional();
const severity = choice(["info", "warning", "critical"]).default("warning");
const people = count.pipe(z.number().min(1, "must be at least 1")).default(1);

/** A difference of shares (`5 points`), a part of the baseline (`25%`), or so many of the figure's own unit. */
export const change = matching(/^\d+(?:\.\d+)? ?(?:%|points?)?$/, '"5 points", "25%" or 200').transform((value) => ({
  relative: value.endsWith("%"),
  by: Number.parseFloat(value) / (/\d$/.test(value) ? 1 : 100),
}));

const rule = section({
  name: text.optional(),
  metric: choice(METRICS),
  above: number.optional(),
  below: number.optional(),
  up: change.optional(),
  down: change.optional(),
  windowHours: positive.default(7 * 24),
  baselineDays: positive.default(28),
  minSample: count.default(30),
  severity,
  coolDownHours: count.default(24),
})
  .refine(
    ({ above, below, up, down }) => [above, below, up, down].filter((limit) => limit !== undefined).length === 1,
    "must have one of above, below, up and down",
  )
  .transform((given) => ({ ...given, name: given.name ?? given.metric }));
export type AlertRule = z.output<typeof rule>;

function isCron(expression: string): boolean {
  try {
    return /^(?:@\w+|\S+(?: +\S+){4})$/.test(expression) && CronExpressionParser.parse(expression).hasPrev();
  } catch {
    return false;
  }
}

const schedule = section({
  suite: text,
  /** In the digest's time zone. */
  cron: text.refine(isCron, 'must be five fields of cron, such as "0 6 * * *"').default("0 6 * * *"),
  severity,
});
export type SuiteSchedule = z.output<typeof schedule>;

const DEFAULT_RULES = [
  { metric: "satisfaction", down: "5 points" },
  { metric: "groundedness", down: "5 points", severity: "critical" },
  { metric: "latency-p95", up: "25%" },
  { metric: "cost-per-question", up: "50%" },
  { metric: "drift", above: 0.3, severity: "info" },
];

export const QUALITY_SECTIONS = {
  quality: section({
    samplePercent: number.pipe(z.number().min(0, "must be 0 to 100").max(100, "must be 0 to 100")).default(10),
    /** By default the judge is the answering model. With `none` it is the free checks. */
    judgeProvider: choice(PROVIDERS).optional(),
    judgeModel: text.optional(),
    judgeBaseUrl: httpUrl,
    judgeDailyTokens: count.default(1_000_000),
    reviewsPerWeek: count.default(12),
    leaseMinutes: positive.default(30),
    /** How many people review an item of each queue. */
    reviewers: section({
      "thumbs-down": people,
      "ask-person": people,
      "judged-bad": people,
      "judge-failed": people,
      disagreement: people,
      sample: people,
      "source-changed": people,
    }),
  }),
  digest: section({
    channel,
    day: choice(WEEKDAYS).default("monday"),
    time: matching(/^(?:[01]?\d|2[0-3]):[0-5]\d$/, "09:00").default("09:00"),
    timeZone: text.refine(isTimeZone, "must be a time zone such as Europe/Berlin").default("UTC"),
  }),
  alerts: section({
    /** By default, the digest's. */
    channel,
    webhookUrl: url(/^https?$/, "https://example.com/hooks/footnote"),
    rules: z
      .array(rule, "must be a list of rules")
      .refine(
        (rules) => new Set(rules.map(({ name }) => name)).size === rules.length,
        "must each have a name of their own, where two watch one metric",
      )
      .prefault(DEFAULT_RULES),
  }),
  evals: section({
    schedules: z
      .array(schedule, "must be a list of schedules")
      .refine((all) => new Set(all.map(({ suite }) => suite)).size === all.length, "must name each suite once")
      .default([]),
  }),
  privacy: section({
    /** With 0, questions are kept for ever. */
    retentionDays: count.default(365),
  }),
};
