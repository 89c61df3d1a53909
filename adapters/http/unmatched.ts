import type { Context, Hono } from "hono";
import { KbError } from "../../src/errors.ts";
import type { HttpEnv } from "./guard.ts";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];

/** Why no route took a request: its method, or its path. */
export function unmatched(hono: Hono<HttpEnv>, c: Context<HttpEnv>): KbError {
  // Middleware matches every method, and is listed under none.
  const allowed = METHODS.filter((method) =>
    hono.router.match(method, c.req.path)[0].some(([[, route]]) => route.method === method),
  );
  if (allowed.length === 0 || allowed.includes(c.req.method))
    return new KbError("not-found", "There is nothing at this path.");
  c.header("allow", allowed.join(", "));
  return new KbError("wrong-method", `This path takes ${allowed.join(" or ")}.`);
}
