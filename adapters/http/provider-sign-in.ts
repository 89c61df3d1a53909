import type { Context } from "hono";
import type { Identity } from "../../src/access/caller.ts";
import { LINK_MINUTES } from "../../src/access/links.ts";
import { publicUrl } from "../../src/access/public-url.ts";
import { beginSignIn, finishSignIn, SIGN_IN_PROVIDERS, type SignInProvider } from "../../src/access/supabase-auth.ts";
import { identityOfToken } from "../../src/bot/callers/signed-in.ts";
import { KbError } from "../../src/errors.ts";
import { cookie } from "./cookies.ts";
import type { HttpEnv } from "./guard.ts";

export const PROVIDER_PATH = "/sign-in/with";
export const CALLBACK_PATH = "/sign-in/callback";

/** Ties the return to the browser that set out, so that nobody can be signed in to someone else's account. */
const flowCookie = cookie("footnote_flow");

export function providersOf(c: Context<HttpEnv>): { name: string; href: string }[] {
  return c.var.app.config.access.signInWith.map((provider) => ({
    name: SIGN_IN_PROVIDERS[provider].label,
    href: `${PROVIDER_PATH}/${provider}`,
  }));
}

function configured(c: Context<HttpEnv>, name: string | undefined): SignInProvider {
  const provider = c.var.app.config.access.signInWith.find((known) => known === name);
  if (provider) return provider;
  throw new KbError("not-found", "That way of signing in is not set up. Use /kb login in your chat.");
}

export async function leaveForProvider(c: Context<HttpEnv>): Promise<Response> {
  const { config } = c.var.app;
  const provider = configured(c, c.req.param("provider"));
  const { url, kept } = await beginSignIn(config, provider, publicUrl(config, CALLBACK_PATH));
  flowCookie.write(c, String(new URLSearchParams({ ...kept, provider })), LINK_MINUTES * 60);
  return c.redirect(url);
}

export async function returnFromProvider(c: Context<HttpEnv>): Promise<Identity> {
  const { app, platforms } = c.var;
  const { provider, ...kept } = Object.fromEntries(new URLSearchParams(flowCookie.read(c)));
  const code = c.req.query("code");
  flowCookie.clear(c);
  if (!provider || !code) {
    throw new KbError(
      "unauthenticated",
      "The sign-in was cancelled, took too long, or began in another browser. Try again.",
    );
  }
  const name = configured(c, provider);
  const platform = platforms.find((running) => running.name === name);
  const identity = platform && (await identityOfToken(app.db, platform, await finishSignIn(app.config, code, kept)));
  if (identity) return identity;
  throw new KbError("forbidden", "That account is not in this team's workspace or server. Sign in with one that is.");
}
