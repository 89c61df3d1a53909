import { Hono } from "hono";
import { allow } from "../http/guard.ts";
import { assetRoutes } from "./assets.ts";
import { errorPage } from "./error-page.tsx";
import type { ConsoleEnv } from "./page.ts";
import { accountRoutes } from "./pages/settings/sessions.tsx";
import { sourceRoutes } from "./pages/source/source.tsx";
import { PAGES } from "./pages.ts";
import { Shell } from "./shell.tsx";

export function consoleRoutes(): Hono<ConsoleEnv> {
  const hono = new Hono<ConsoleEnv>()
    .use((c, next) => {
      c.setRenderer(async (content, head) => {
        // Drawn before the response is begun, since the shell clears a cookie.
        const page = await Shell({ c, pages: PAGES, head, children: content });
        return c.html(page);
      });
      return next();
    })
    .get("/", allow("guest"), (c) => c.redirect("/ask"))
    .route("/assets", assetRoutes)
    .route("/sources", sourceRoutes)
    .route("/account", accountRoutes);
  for (const { path, routes } of PAGES) hono.route(path, routes);
  return hono.onError(errorPage);
}
