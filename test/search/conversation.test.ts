import { expect, test } from "vitest";
import { isFollowUp } from "../../src/search/conversation.ts";

test.each([
  "And for contractors?",
  "How long does it last?",
  "How do I get one?",
  "Do they pay for travel, meals and hotels?",
])("“%s” leans on what came before", (text) => expect(isFollowUp(text, "english")).toBe(true));

test.each(["Is it ok to park here?", "Can the company wipe my laptop if I lose it?", "Who meets me on day one?"])(
  "“%s” stands alone",
  (text) => expect(isFollowUp(text, "english")).toBe(false),
);
