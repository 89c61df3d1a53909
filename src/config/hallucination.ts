import { z } from "zod";
import { flag, number, section } from "./fields.ts";

const weight = number.pipe(z.number().nonnegative("must not be negative"));

export const HALLUCINATION_SECTION = section({
  weights: section({
    unverified: weight.default(0.4),
    distance: weight.default(0.3),
    rules: weight.default(0.3),
  }).refine((weights) => Object.values(weights).some(Boolean), "must not all be 0"),
  threshold: number.pipe(z.number().min(0, "must be 0 to 1").max(1, "must be 0 to 1")).default(0.5),
  // Off by default, since they send a claim's words outside.
  factCheck: flag.default(false),
  wikipedia: flag.default(false),
});
