import type { Page } from "./page.ts";
import { answers } from "./pages/answers/answers.tsx";
import { quality } from "./pages/quality/quality.ts";
import { review } from "./pages/review/review.tsx";

/** In the order of the navigation. */
export const PAGES: Page[] = [
  // ask
  // knowledge
  quality,
  answers,
  review,
  // settings
];
