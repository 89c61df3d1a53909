/** What a token may be allowed. */
export const SCOPES = {
  ask: "Ask questions, and check an answer against sources",
  search: "Search passages and list documents",
  tables: "Describe tables and query them",
  feedback: "Vote on the token's own answers",
  "documents:write": "Add and remove documents",
  "answers:read": "Read other people's questions and answers",
  reviews: "Read the review queue and submit reviews",
  "evaluations:read": "Read evaluation runs",
  metrics: "Read /metrics",
} as const;

export type Scope = keyof typeof SCOPES;

export const SCOPE_NAMES = Object.keys(SCOPES) as Scope[];

/** What any member can do, short of changing anything. */
export const DEFAULT_SCOPES: Scope[] = ["ask", "search", "tables", "feedback"];

export const DEFAULT_PER_MINUTE = 120;

/** These read what other people asked, which no choice of collections could narrow. */
export const TEAM_WIDE_SCOPES: Scope[] = ["answers:read", "reviews", "evaluations:read"];
