import { z } from "zod";
import { OPERATOR } from "../../access/audience.ts";
import type { App } from "../../app.ts";
import { KbError } from "../../errors.ts";
import { readText } from "../datasets/records.ts";
import { METRIC_NAMES } from "../scoring/catalog.ts";
import type { Side } from "./compare.ts";
import { readRun } from "./read.ts";
import { VERDICTS } from "./run.ts";

const metric = z.enum(METRIC_NAMES);

/** As much of a JSON report as a comparison reads. */
const reportSchema = z.object({
  id: z.int(),
  suite: z.string(),
  name: z.string().nullable(),
  variants: z.array(z.looseObject({ name: z.string(), description: z.string() })).min(1),
  judge: z.string(),
  metrics: z.array(metric),
  k: z.int(),
  cases: z.array(
    z.looseObject({
      id: z.string(),
      question: z.string(),
      answerable: z.boolean(),
      results: z.record(
        z.string(),
        z.looseObject({
          verdict: z.enum(VERDICTS),
          passed: z.boolean().nullable(),
          ms: z.number().nullable(),
          cost: z.number().nullable(),
          checks: z.array(z.looseObject({ label: z.string() })),
          scores: z.partialRecord(metric, z.number()),
          notComputed: z.partialRecord(metric, z.string()),
          reply: z.looseObject({ text: z.string() }).optional(),
        }),
      ),
    }),
  ),
});

export const isReportFile = (reference: string): boolean => /\.json$/i.test(reference);

/** For the operator: a stored run, or the JSON report of one. In CI the database doesn't outlive the job, and a file does. */
export async function loadRun(reference: string, { db, notices }: Pick<App, "db" | "notices">): Promise<Side["run"]> {
  if (!isReportFile(reference)) return readRun(db, OPERATOR, reference);
  const text = await readText(reference, notices);
  try {
    const report = JSON.parse(text);
    reportSchema.parse(report);
    return report;
  } catch {
    throw new KbError("usage", `${reference} is not the JSON report of a run. Write one with --output ${reference}.`);
  }
}
