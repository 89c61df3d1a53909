import type { Context, Hono } from "hono";
import type { z } from "zod";
import type { Role } from "../../src/access/roles.ts";
import { KbError } from "../../src/errors.ts";
import { inspect } from "../../src/runtime/problems.ts";
import { clean, truncate } from "../../src/text/clean.ts";
import { cookie } from "../http/cookies.ts";
import type { HttpEnv } from "../http/guard.ts";
import type { Html, Tone } from "./ui/html.ts";
import type { IconName } from "./ui/icon.tsx";

export type ConsoleEnv = HttpEnv;
export type ConsoleContext = Context<ConsoleEnv>;

/** An entry of the navigation, with everything under its path. */
export interface Page {
  path: string;
  title: string;
  icon: IconName;
  /** Who is shown the entry. Each route has a rule of its own. */
  role: Role;
  /** Relative to `path`. */
  routes: Hono<ConsoleEnv>;
}

export interface Head {
  title: string;
  /** Files of `browser/`, without their ending. */
  scripts?: string[];
}

declare module "hono" {
  interface ContextRenderer {
    // biome-ignore lint/style/useShorthandFunctionType: this adds to Hono's interface
    (content: Html, head: Head): Response | Promise<Response>;
  }
}

/** Responds with a whole page. */
export const show = (c: ConsoleContext, head: Head, content: Html): Response | Promise<Response> =>
  c.render(content, head);

export const isFromScript = (c: ConsoleContext): boolean => c.req.header("accept") === "application/json";

const flashCookie = cookie("footnote_flash");
const FLASH_SECONDS = 30;
// A cookie holds 4,096 bytes, and a character may take nine of them.
const LONGEST_FLASH = 400;

/** Ends a form's post by going to `location`, where `message` is shown once. */
export function done(c: ConsoleContext, location: string, message?: string, tone: Tone = "good"): Response {
  if (message) flashCookie.write(c, `${tone}:${truncate(message, LONGEST_FLASH)}`, FLASH_SECONDS);
  return isFromScript(c) ? c.json({ location }) : c.redirect(location, 303);
}

export function takeFlash(c: ConsoleContext): { tone: Tone; message: string } | undefined {
  const [, tone, message] = flashCookie.read(c)?.match(/^(neutral|accent|good|warning|bad):(.+)/s) ?? [];
  if (!message) return undefined;
  flashCookie.clear(c);
  return { tone: tone as Tone, message };
}

/** A form's fields. One that is named like `scopes[]` is a list. */
export async function formOf<Schema extends z.ZodType>(c: ConsoleContext, schema: Schema): Promise<z.output<Schema>> {
  const fields = await c.req.parseBody().catch(() => {
    throw new KbError("usage", "That form could not be read. Load the page again.");
  });
  return checked(fields, schema);
}

export function queryOf<Schema extends z.ZodType>(c: ConsoleContext, schema: Schema): z.output<Schema> {
  return checked(c.req.query(), schema);
}

/** The number in a path such as `/documents/:id`. */
export function idOf(c: ConsoleContext, name = "id"): number {
  const id = c.req.param(name) ?? "";
  if (/^\d{1,9}$/.test(id)) return Number(id);
  throw new KbError("not-found", "There is nothing at this address.");
}

/** A field that was left empty counts as not given. */
function checked<Schema extends z.ZodType>(fields: Record<string, unknown>, schema: Schema): z.output<Schema> {
  const tidy = (value: unknown): unknown =>
    typeof value === "string" ? clean(value) : Array.isArray(value) ? value.map(tidy) : value;
  const given = Object.entries(fields).filter(([, value]) => value !== "");
  const found = inspect(
    schema as z.ZodType<z.output<Schema>>,
    Object.fromEntries(given.map(([name, value]) => [name.replace(/\[\]$/, ""), tidy(value)])),
  );
  if (!found.problems) return found.value;
  const [problem] = found.problems;
  throw new KbError("usage", `The field “${problem?.field}” ${problem?.words}.`);
}
