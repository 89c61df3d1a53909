// Every route starts with one rule from here, which says who may use it and how much they may send.
import type { Context, MiddlewareHandler } from "hono";
import { presentToken } from "../../src/access/bearer.ts";
import type { Caller } from "../../src/access/caller.ts";
import { type Role, requireRole } from "../../src/access/roles.ts";
import type { Scope } from "../../src/access/scopes.ts";
import type { App } from "../../src/app.ts";
import { signedIn } from "../../src/bot/callers/signed-in.ts";
import type { Platform } from "../../src/bot/platform.ts";
import { KbError } from "../../src/errors.ts";
import { plural } from "../../src/text/clean.ts";
import { limitBody } from "./body-limit.ts";
import { sessionCookie } from "./cookies.ts";

export interface HttpEnv {
  Variables: {
    app: App;
    platforms: Platform[];
    /** Set by every rule but `anyone`. */
    caller: Caller;
    /** Set for a caller who has signed in. */
    sessionId: string | undefined;
    /** Set for a token. */
    scopes: Scope[];
  };
}

export type Rule = { kind: "anyone" } | { kind: "role"; role: Role } | { kind: "token"; scopes: Scope[] };

export interface RuleOptions {
  /** Takes a body as large as a file may be. */
  upload?: boolean | undefined;
}

type Guard = MiddlewareHandler<HttpEnv>;
type Admit = (c: Context<HttpEnv>) => Promise<Response | undefined>;

export const SIGN_IN_PATH = "/sign-in";

const BODY_MEGABYTES = 1;
/** Room for the boundaries and the other fields of a form. */
const FORM_BYTES = 2 ** 16;

const rules = new WeakMap<object, Rule>();

/** The rule that a route's handler stands for, if it is one. */
export const ruleOf = (handler: object): Rule | undefined => rules.get(handler);

/** For the console: someone who has signed in, and has at least this role. */
export function allow(role: Role | "anyone", options: RuleOptions = {}): Guard {
  if (role === "anyone") return guard({ kind: role }, options, async () => undefined);
  return guard({ kind: "role", role }, options, async (c) => {
    const secret = sessionCookie.read(c);
    const found = secret && (await signedIn(c.var.app, c.var.platforms, secret));
    if (!found) return askToSignIn(c);
    c.set("caller", found.caller);
    c.set("sessionId", found.sessionId);
    requireRole(found.caller.role, role, "use this part of the console");
    return undefined;
  });
}

/** For programs: a token with any of these scopes, within its limit. A cookie counts for nothing here. */
export function allowToken(anyOf: Scope[], options: RuleOptions = {}): Guard {
  return guard({ kind: "token", scopes: anyOf }, options, async (c) => {
    c.header("www-authenticate", "Bearer");
    const secret = /^Bearer +(\S+)$/i.exec(c.req.header("authorization") ?? "")?.[1];
    if (!secret) throw new KbError("unauthenticated", "Send a token in the header Authorization: Bearer TOKEN.");
    const { caller, scopes, rate } = await presentToken(c.var.app.db, secret);
    c.header("www-authenticate", undefined);
    c.header("ratelimit-limit", String(rate.limit));
    c.header("ratelimit-remaining", String(Math.max(0, rate.limit - rate.used)));
    if (rate.used > rate.limit) {
      c.header("retry-after", String(rate.resetSeconds));
      throw new KbError(
        "rate-limited",
        `This token may make ${plural(rate.limit, "request")} a minute. Try again in ${rate.resetSeconds} s.`,
      );
    }
    if (!anyOf.some((scope) => scopes.includes(scope))) {
      throw new KbError("forbidden", `This token lacks the scope ${anyOf.join(" or ")}. Make one that has it.`);
    }
    c.set("caller", caller);
    c.set("scopes", scopes);
    return undefined;
  });
}

function askToSignIn(c: Context<HttpEnv>): Response {
  if (c.req.method !== "GET") throw new KbError("unauthenticated", "You are not signed in. Sign in, and try again.");
  const { pathname, search } = new URL(c.req.url);
  return c.redirect(`${SIGN_IN_PATH}?${new URLSearchParams({ next: pathname + search })}`);
}

/** The body is read only for someone who has been let in. */
function guard(rule: Rule, { upload }: RuleOptions, admit: Admit): Guard {
  const handler: Guard = async (c, next) => {
    const refusal = await admit(c);
    if (refusal) return refusal;
    // No name or id holds a NUL, and the database fails on one.
    if (c.req.path.includes("\0")) throw new KbError("not-found", "There is nothing at this path.");
    await (upload ? limitBody(c, c.var.app.config.files.maxMegabytes, FORM_BYTES) : limitBody(c, BODY_MEGABYTES));
    return next();
  };
  rules.set(handler, rule);
  return handler;
}
