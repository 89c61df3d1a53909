import type { MiddlewareHandler } from "hono";
import { secureHeaders } from "hono/secure-headers";
import type { Config } from "../../src/config/schema.ts";
import { KbError } from "../../src/errors.ts";
import type { HttpEnv } from "./guard.ts";

const SELF = ["'self'"];
const NONE = ["'none'"];
const SAFE_METHODS = ["GET", "HEAD", "OPTIONS"];

/** No inline script or style, and nothing from another host. */
export function securityHeaders({ http }: Config): MiddlewareHandler<HttpEnv> {
  return secureHeaders({
    contentSecurityPolicy: {
      defaultSrc: NONE,
      scriptSrc: SELF,
      styleSrc: SELF,
      imgSrc: SELF,
      fontSrc: SELF,
      connectSrc: SELF,
      formAction: SELF,
      baseUri: NONE,
      frameAncestors: NONE,
    },
    // With no-referrer a browser sends `Origin: null` with our own forms.
    referrerPolicy: "same-origin",
    xFrameOptions: "DENY",
    strictTransportSecurity: http.publicUrl?.startsWith("https:") ? "max-age=15552000" : false,
  });
}

/** Nearly every response is for one caller, so only a route that says so is cached. */
export const uncached: MiddlewareHandler<HttpEnv> = async (c, next) => {
  await next();
  if (!c.res.headers.has("cache-control")) c.header("cache-control", "no-store");
};

/**
 * Refuses a change that another site's page asks for. A browser always says where a post comes from, by
 * `Sec-Fetch-Site` or, over plain HTTP, by `Origin`. A request with neither is a program's, which borrows no cookie.
 */
export const sameOriginOnly: MiddlewareHandler<HttpEnv> = (c, next) => {
  if (SAFE_METHODS.includes(c.req.method)) return next();
  const site = c.req.header("sec-fetch-site");
  const origin = c.req.header("origin");
  const own = [new URL(c.req.url).origin, c.var.app.config.http.publicUrl];
  if (site ? site === "same-origin" : origin === undefined || own.includes(origin)) return next();
  throw new KbError("forbidden", "That request came from another site. Open the console, and try again from there.");
};
