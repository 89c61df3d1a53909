import type { Child } from "hono/jsx";
import type { JSX } from "hono/jsx/jsx-runtime";

export type { Child };

/** Rendered markup. Every string put into it is escaped. */
export type Html = JSX.Element;

export interface Parent {
  children?: Child;
}

export type Attributes<Tag extends keyof JSX.IntrinsicElements> = JSX.IntrinsicElements[Tag];

export type Tone = "neutral" | "accent" | "good" | "warning" | "bad";

export const classes = (...names: (string | false | undefined)[]): string => names.filter(Boolean).join(" ");

/** An address from a document or a model, if it is one that is safe to link to. */
export const webUrl = (url: string | null | undefined): string | undefined =>
  url && /^https?:\/\//i.test(url) ? url : undefined;

/** A path with a query, from which empty values are left out. */
export function withQuery(path: string, query: Record<string, string | number | undefined>): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
  const search = new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
  return search.size > 0 ? `${path}?${search}` : path;
}
