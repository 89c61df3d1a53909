import { Hono } from "hono";
import { allow } from "../../../http/guard.ts";
import type { ConsoleEnv, Page } from "../../page.ts";
import { compareRoutes } from "./compare.tsx";
import { experimentRoutes } from "./experiments.tsx";
import { playgroundRoutes } from "./playground.tsx";
import { promptRoutes } from "./prompts.tsx";
import { riskTrends } from "./risk-trends.tsx";
import { runRoutes } from "./runs.tsx";

const routes = new Hono<ConsoleEnv>()
  .route("/", runRoutes)
  .route("/compare", compareRoutes)
  .route("/playground", playgroundRoutes)
  .get("/trends", allow("reviewer"), riskTrends)
  .route("/prompts", promptRoutes)
  .route("/", experimentRoutes);

export const evaluations: Page = {
  path: "/evaluations",
  title: "Evaluations",
  icon: "flask",
  role: "reviewer",
  routes,
};
