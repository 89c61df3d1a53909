import { z } from "zod";

// Every value may arrive as a string from the environment, or as a bare number from YAML.
export const text = z.union([z.string(), z.number().transform(String)], "must be text").pipe(z.string().trim().min(1));
export const number = z.union(
  [z.number(), z.string().trim().min(1).transform(Number).pipe(z.number())],
  "must be a number",
);
export const count = number.pipe(z.int("must be a whole number").nonnegative("must not be negative"));
export const positive = number.pipe(z.number().positive("must be more than 0"));
export const flag = z.union([z.boolean(), z.stringbool()], "must be true or false");
export const list = z
  .union([z.array(text), text.transform((value) => value.split(/[\s,;]+/).filter(Boolean))], "must be a list")
  .default([]);

/** The form in which a name is stored, and so looked up. */
export const asSlug = (name: string): string => name.toLowerCase().normalize("NFC");

/** A name, in any script, that is safe in a command and a message. */
export const slug = text
  .transform(asSlug)
  .pipe(
    z.string().regex(/^[\p{L}\p{N}][\p{L}\p{M}\p{N}._-]{0,59}$/u, "must be up to 60 letters, digits, dots, - and _"),
  );

export function choice<const Values extends readonly [string, ...string[]]>(values: Values): z.ZodType<Values[number]> {
  return text.transform((value) => value.toLowerCase()).pipe(z.enum(values, `must be one of ${values.join(", ")}`));
}

export function url(protocol: RegExp, example: string): z.ZodOptional<z.ZodType<string>> {
  return text.pipe(z.url({ protocol, error: `must be a URL such as ${example}` })).optional();
}

export function origin(example: string): z.ZodOptional<z.ZodType<string>> {
  return url(/^https?$/, example)
    .unwrap()
    .transform((value) => new URL(value))
    .refine(({ href, origin }) => href === `${origin}/`, `must be an address with no path, such as ${example}`)
    .transform(({ origin }) => origin)
    .optional();
}

export function token(prefix: string, source: string): z.ZodOptional<z.ZodType<string>> {
  return text
    .pipe(z.string().startsWith(prefix, `must be the token that starts with ${prefix}, from ${source}`))
    .optional();
}

export const httpUrl = url(/^https?$/, "http://localhost:11434/v1");

/** A group of settings, any of which may be left out. A name that it doesn't know is a mistake. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>>> {
  return z.preprocess((value) => value ?? {}, z.strictObject(shape, "must be a group of settings"));
}

export const PROVIDERS = ["none", "openai", "anthropic", "gemini", "compatible"] as const;
