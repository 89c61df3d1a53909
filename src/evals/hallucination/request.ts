import { z } from "zod";
import { validate } from "../../runtime/validate.ts";
import { clean, oneLine } from "../../text/clean.ts";

export const MOST_CHARACTERS = { prompt: 100_000, output: 20_000, reference: 200_000, label: 200 };

/** A blank field is one that was not given, as in a form or a CSV file. */
function optionalText(most: number): z.ZodType<string | null> {
  return z
    .union([z.string(), z.number().transform(String)], "must be text")
    .pipe(z.string().max(most, `must be at most ${most.toLocaleString("en")} characters`))
    .nullish()
    .transform((value) => clean(value ?? "").trim() || null);
}

const label = optionalText(MOST_CHARACTERS.label).transform((value) => value && oneLine(value));

const requestSchema = z.object({
  prompt: optionalText(MOST_CHARACTERS.prompt).transform((value) => value ?? ""),
  output: optionalText(MOST_CHARACTERS.output).pipe(z.string("is missing")),
  reference: optionalText(MOST_CHARACTERS.reference),
  model: label,
  promptVersion: label,
});

export type HallucinationRequest = z.output<typeof requestSchema>;

/** Takes `output`, and perhaps `prompt`, `reference`, `model` and `promptVersion`. Throws a usage error. */
export function parseRequest(fields: object, where = "The request"): HallucinationRequest {
  return validate(requestSchema, fields, where);
}
