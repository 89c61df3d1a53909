import type { Page } from "./page.ts";

/** In the order of the navigation. */
export const PAGES: Page[] = [
  // ask
  // knowledge
  // quality, answers, review, evaluations
  // settings
];
