import { expect } from "vitest";

/** Matches a reference value to 1e-6, however deep its numbers lie. Its `null` stands for a figure that is not computed. */
export function near(value: unknown): unknown {
  if (value === null) return undefined;
  if (typeof value === "number") return expect.closeTo(value, 6);
  if (Array.isArray(value)) return value.map(near);
  if (typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, near(inner)]));
}
