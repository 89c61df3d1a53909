import { randomUUID } from "node:crypto";
import type { Caller } from "../../access/caller.ts";
import type { App } from "../../app.ts";
import { useAllowance } from "../limits.ts";

/** A person has one allowance, in the chat and the console together. The operator has no limit, as at the command line. */
export async function spendAllowance(app: App, { id, audience }: Caller, kind: "question" | "file"): Promise<void> {
  if (audience.clearance !== "operator") await useAllowance({ app, eventId: randomUUID(), person: id }, kind);
}
