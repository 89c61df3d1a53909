import { Hono } from "hono";
import type { ConsoleEnv, Page } from "../../page.ts";
import { auditRoutes } from "./audit.tsx";
import { backupRoutes } from "./backups.tsx";
import { roleRoutes } from "./roles.tsx";
import { sessionRoutes } from "./sessions.tsx";
import { tokenRoutes } from "./tokens.tsx";
import { webhookRoutes } from "./webhooks.tsx";

const routes = new Hono<ConsoleEnv>()
  .route("/", roleRoutes)
  .route("/sessions", sessionRoutes)
  .route("/tokens", tokenRoutes)
  .route("/webhooks", webhookRoutes)
  .route("/backups", backupRoutes)
  .route("/audit", auditRoutes);

export const settings: Page = { path: "/settings", title: "Settings", icon: "sliders", role: "admin", routes };
