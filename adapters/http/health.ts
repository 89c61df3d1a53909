import { Hono } from "hono";
import type { Adapter } from "../../src/bot/platform.ts";
import { sql } from "../../src/store/database.ts";
import { allow, type HttpEnv } from "./guard.ts";

export interface HttpOptions {
  /** Whether the bots and the jobs are running. */
  isUp(): boolean;
  adapters: Adapter[];
}

export function healthRoutes({ isUp, adapters }: HttpOptions): Hono<HttpEnv> {
  return new Hono<HttpEnv>()
    .get("/healthz", allow("anyone"), (c) => c.json({ ok: true }))
    .get("/readyz", allow("anyone"), async (c) => {
      const ready =
        isUp() &&
        adapters.every((adapter) => adapter.isConnected()) &&
        (await c.var.app.db.query(sql`select 1`).then(
          () => true,
          () => false,
        ));
      return c.json({ ready }, ready ? 200 : 503);
    });
}
