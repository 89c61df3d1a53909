import { Hono } from "hono";
import type { Adapter } from "../../src/bot/platform.ts";
import { readiness } from "../../src/bot/readiness.ts";
import { allow, type HttpEnv } from "./guard.ts";

export interface HttpOptions {
  /** Whether the bots and the jobs are running. */
  isUp(): boolean;
  adapters: Adapter[];
}

export function healthRoutes(options: HttpOptions): Hono<HttpEnv> {
  return new Hono<HttpEnv>()
    .get("/healthz", allow("anyone"), (c) => c.json({ ok: true }))
    .get("/readyz", allow("anyone"), async (c) => {
      const state = await readiness(c.var.app, options);
      return c.json(state, state.ready ? 200 : 503);
    });
}
