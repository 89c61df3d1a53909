import { type Context, Hono } from "hono";
import type { Identity } from "../../src/access/caller.ts";
import { LINK_MINUTES, LINK_PATH, peekLink, redeemLink } from "../../src/access/links.ts";
import { endSession, type Session, startSession } from "../../src/access/sessions.ts";
import { cookie, sessionCookie } from "./cookies.ts";
import { failureOf, statusOf } from "./errors.ts";
import { allow, type HttpEnv, SIGN_IN_PATH } from "./guard.ts";
import { CALLBACK_PATH, leaveForProvider, PROVIDER_PATH, providersOf, returnFromProvider } from "./provider-sign-in.ts";

type Html = string | Promise<string>;

/** The console draws these pages. */
export interface SignInViews {
  /** How to get a link, with a plain link (not a form) to each provider. */
  start(view: { providers: { name: string; href: string }[]; problem?: string | undefined }): Html;
  /** One button, in a form that posts to `action`. */
  confirm(view: { name: string; action: string }): Html;
}

const SPENT = `That link has been used, or is over ${LINK_MINUTES} minutes old. Get a new one.`;

/** The page that someone wanted, kept while they fetch a link. */
const nextCookie = cookie("footnote_next");

/** A path of this server. Browsers read `//host` and `/\host` as another one, and skip tabs and line ends. */
const isOwnPath = (path: string | undefined): path is string => /^\/(?![/\\])[!-~]{0,2000}$/.test(path ?? "");

export function signInRoutes(views: SignInViews): Hono<HttpEnv> {
  const start = (c: Context<HttpEnv>, problem?: string): Html => views.start({ providers: providersOf(c), problem });

  return new Hono<HttpEnv>()
    .get(SIGN_IN_PATH, allow("anyone"), (c) => {
      const next = c.req.query("next");
      if (isOwnPath(next)) nextCookie.write(c, next, LINK_MINUTES * 60);
      return c.html(start(c));
    })
    .get(LINK_PATH, allow("anyone"), async (c) => {
      const code = c.req.query("code") ?? "";
      const identity = await peekLink(c.var.app.db, code);
      if (!identity) return c.html(start(c, SPENT), 410);
      return c.html(views.confirm({ name: identity.name, action: `${LINK_PATH}?${new URLSearchParams({ code })}` }));
    })
    .post(LINK_PATH, allow("anyone"), async (c) => {
      const identity = await redeemLink(c.var.app.db, c.req.query("code") ?? "");
      return identity ? admit(c, identity, "link") : c.html(start(c, SPENT), 410);
    })
    .get(`${PROVIDER_PATH}/:provider`, allow("anyone"), leaveForProvider)
    .get(CALLBACK_PATH, allow("anyone"), async (c) => admit(c, await returnFromProvider(c), "supabase"))
    .post("/sign-out", allow("anyone"), async (c) => {
      await endSession(c.var.app.db, sessionCookie.read(c) ?? "");
      sessionCookie.clear(c);
      return c.redirect(SIGN_IN_PATH, 303);
    })
    .onError((error, c) => c.html(start(c, failureOf(error).message), statusOf(error)));
}

async function admit(c: Context<HttpEnv>, identity: Identity, method: Session["method"]): Promise<Response> {
  const { app } = c.var;
  await endSession(app.db, sessionCookie.read(c) ?? "");
  sessionCookie.write(c, await startSession(app, identity, method), app.config.access.sessionHours * 3600);
  const next = nextCookie.read(c);
  if (next) nextCookie.clear(c);
  return c.redirect(isOwnPath(next) ? next : "/", 303);
}
