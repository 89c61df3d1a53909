import type { Page } from "./page.ts";
import { answers } from "./pages/answers/answers.tsx";
import { ask } from "./pages/ask/ask.tsx";
import { evaluations } from "./pages/evaluations/evaluations.ts";
import { knowledge } from "./pages/knowledge/knowledge.ts";
import { quality } from "./pages/quality/quality.ts";
import { review } from "./pages/review/review.tsx";
import { settings } from "./pages/settings/settings.ts";

/** In the order of the navigation. */
export const PAGES: Page[] = [ask, knowledge, quality, answers, review, evaluations, settings];
