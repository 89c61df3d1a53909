import { z } from "zod";
import { choice, count, flag, httpUrl, number, PROVIDERS, text } from "../../config/fields.ts";

const MOST_PASSAGES = 50;
const price = number.pipe(z.number().nonnegative("must not be negative"));

/** It is stored and shown, so it has no part that could hold a secret. */
const address = httpUrl.refine((url) => !url || !/^\w+:\/\/[^/]*@|[?#]/.test(url), "must have no password or query");

/** A way to answer. What it leaves out is as in production, so `{}` is production itself. */
export const variantSchema = z
  .strictObject({
    /** With `none`, answers are quoted. */
    provider: choice(PROVIDERS).optional(),
    model: text.optional(),
    /** Of a compatible server. It is sent documents, so only the operator's own files may name one. */
    baseUrl: address,
    /** Of a million tokens of this model. Without them, another model's cost is unknown. */
    inputPrice: price.optional(),
    outputPrice: price.optional(),
    /** A name or a version in the prompt library. */
    prompts: text.optional(),
    reranker: flag.optional(),
    /** Whether search uses vectors besides keywords. */
    vectors: flag.optional(),
    /** How many passages a search gives. */
    passages: count
      .pipe(z.number().min(1, "must be at least 1").max(MOST_PASSAGES, `must be at most ${MOST_PASSAGES}`))
      .optional(),
  })
  .refine(({ inputPrice, outputPrice }) => (inputPrice === undefined) === (outputPrice === undefined), {
    error: "must have inputPrice and outputPrice together",
  })
  .refine(({ provider, model }) => provider !== "none" || model === undefined, {
    error: "must name no model when its provider is none",
  })
  .refine(({ provider, model, baseUrl }) => !baseUrl || (provider === "compatible" && model !== undefined), {
    error: "must have provider: compatible and a model beside its baseUrl",
  });

export type Variant = z.output<typeof variantSchema>;

export function namesModel({ provider, model }: Variant): boolean {
  return provider !== undefined || model !== undefined;
}

/** Such as `model openai/gpt-6-luna, reranker off`. */
export function variantText({ provider, model, baseUrl, prompts, reranker, vectors, passages }: Variant): string {
  const switched = (name: string, on: boolean | undefined): string | false =>
    on !== undefined && `${name} ${on ? "on" : "off"}`;
  const id = [provider, model].filter(Boolean).join("/");
  const parts = [
    provider === "none" ? "no language model" : id && `model ${id}${baseUrl ? ` at ${baseUrl}` : ""}`,
    prompts && `prompts ${prompts}`,
    switched("reranker", reranker),
    switched("vectors", vectors),
    passages && `passages ${passages}`,
  ];
  return parts.filter(Boolean).join(", ") || "as in production";
}
