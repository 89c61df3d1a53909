import type { Caller } from "../access/caller.ts";
import { personalAudience } from "./audiences.ts";
import type { Context } from "./context.ts";
import type { Recipient } from "./events.ts";
import { reviewerOf } from "./quality/reviewer.ts";

/** Someone in a chat, for what they can also do in the console. */
export async function callerIn(recipient: Recipient, context: Context): Promise<Caller> {
  const { key, name } = await reviewerOf(recipient, context);
  return { id: key, name, role: context.role, audience: personalAudience(context) };
}
