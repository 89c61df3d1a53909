import type { Reviewer } from "../../quality/approved/approve.ts";
import type { Context } from "../context.ts";
import type { Recipient } from "../events.ts";

export async function reviewerOf({ user, channel }: Recipient, { platform, person }: Context): Promise<Reviewer> {
  return { key: person, name: (await platform.person(user, channel))?.name ?? user };
}
