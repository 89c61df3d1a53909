import { Hono } from "hono";
import { DIMENSIONS } from "../../../../src/quality/figures.ts";
import { allow } from "../../../http/guard.ts";
import type { ConsoleEnv, Page } from "../../page.ts";
import { alerts } from "./alerts.tsx";
import { breakdown } from "./breakdown.tsx";
import { gaps } from "./gaps.tsx";
import { judge } from "./judge.tsx";
import { overview } from "./overview.tsx";
import { BREAKDOWNS } from "./view.tsx";

const routes = new Hono<ConsoleEnv>()
  .get("/", allow("reviewer"), overview)
  .get("/gaps", allow("reviewer"), gaps)
  .get("/judge", allow("reviewer"), judge)
  .get("/alerts", allow("reviewer"), alerts);
for (const dimension of DIMENSIONS)
  routes.get(BREAKDOWNS[dimension].path, allow("reviewer"), (c) => breakdown(c, dimension));

export const quality: Page = { path: "/quality", title: "Quality", icon: "chart", role: "reviewer", routes };
