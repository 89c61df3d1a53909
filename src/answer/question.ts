import type { Audience } from "../access/audience.ts";

export interface Turn {
  role: "user" | "assistant";
  content: string;
}

export interface Question {
  /** Given when the question was recorded before being answered. Answering it again replaces its record. */
  id?: string;
  text: string;
  /** Oldest first. */
  history: Turn[];
  audience: Audience;
  /** Answers from the document of this name only. */
  document?: string | undefined;
  origin: { surface: string; channel?: string; asker?: string };
  /** Also searches Wikipedia and Semantic Scholar. */
  web?: boolean;
}

/** Slack's advised length for a message. */
export const MAX_QUESTION_CHARACTERS = 4_000;

export function earlierQuestions(history: Turn[]): string[] {
  return history.filter(({ role }) => role === "user").map(({ content }) => content);
}
