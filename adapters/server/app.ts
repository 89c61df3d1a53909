import { Hono } from "hono";
import { routePath } from "hono/route";
import type { App } from "../../src/app.ts";
import { consoleRoutes } from "../console/console.ts";
import { errorPage } from "../console/error-page.tsx";
import { signInViews } from "../console/sign-in-views.tsx";
import { apiRoutes } from "../http/api.ts";
import { errorJson, failureOf } from "../http/errors.ts";
import type { HttpEnv } from "../http/guard.ts";
import { type HttpOptions, healthRoutes } from "../http/health.ts";
import { metricsRoutes } from "../http/metrics.ts";
import { sameOriginOnly, securityHeaders, uncached } from "../http/protection.ts";
import { signInRoutes } from "../http/sign-in.ts";
import { unmatched } from "../http/unmatched.ts";
import { mcpRoutes } from "../mcp/routes.ts";

/** Every route but those at which platforms post. It doesn't listen. */
export function createHttpApp(app: App, options: HttpOptions): Hono<HttpEnv> {
  const platforms = options.adapters.map(({ platform }) => platform);
  const hono: Hono<HttpEnv> = new Hono<HttpEnv>()
    .use(async (c, next) => {
      c.set("app", app);
      c.set("platforms", platforms);
      await next();
      // The route's pattern: its path may name a document, and its query may hold a secret.
      if (c.error && failureOf(c.error).code === "internal")
        app.log.error({ err: c.error, method: c.req.method, route: routePath(c) }, "request failed");
    })
    .use(securityHeaders(app.config), uncached, sameOriginOnly)
    .route("/", healthRoutes(options))
    .route("/", metricsRoutes())
    .notFound((c) => {
      const wantsPage = c.req.header("accept")?.includes("text/html") && !c.req.path.startsWith("/api/");
      return (wantsPage ? errorPage : errorJson)(unmatched(hono, c), c);
    })
    .onError(errorJson);
  if (app.config.serve.role === "worker") return hono;
  return hono
    .route("/", signInRoutes(signInViews))
    .route("/", apiRoutes())
    .route("/", mcpRoutes())
    .route("/", consoleRoutes());
}
