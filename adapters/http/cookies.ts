import type { Context } from "hono";
import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { CookieOptions } from "hono/utils/cookie";
import type { HttpEnv } from "./guard.ts";

export interface Cookie {
  read(c: Context<HttpEnv>): string | undefined;
  write(c: Context<HttpEnv>, value: string, seconds: number): void;
  clear(c: Context<HttpEnv>): void;
}

// Browsers keep no cookie for longer.
const LONGEST_SECONDS = 400 * 24 * 3600;

/** Lax, so that a link in a chat opens signed in. Over HTTPS the `__Host-` prefix keeps sibling domains from setting it. */
function optionsFor(c: Context<HttpEnv>): CookieOptions {
  const secure = c.var.app.config.http.publicUrl?.startsWith("https:");
  return { path: "/", httpOnly: true, sameSite: "Lax", ...(secure && { secure, prefix: "host" }) };
}

export function cookie(name: string): Cookie {
  return {
    read: (c) => getCookie(c, name, optionsFor(c).prefix),
    write: (c, value, seconds) =>
      setCookie(c, name, value, { ...optionsFor(c), maxAge: Math.min(Math.ceil(seconds), LONGEST_SECONDS) }),
    clear: (c) => void deleteCookie(c, name, optionsFor(c)),
  };
}

export const sessionCookie = cookie("footnote_session");
