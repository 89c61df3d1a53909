import { type Caller, type CallerDeps, callerOf, type Identity } from "../../access/caller.ts";
import { endSession, findSession, touchSession } from "../../access/sessions.ts";
import type { Queryable } from "../../store/database.ts";
import { idIn, personKey, platformOf } from "../keys.ts";
import type { Platform } from "../platform.ts";
import { catchUp } from "../reader-changes.ts";

/** Whose session this is. Their platform is asked each time, so that leaving the team or losing a role counts at once. */
export async function signedIn(
  deps: CallerDeps,
  platforms: Platform[],
  secret: string,
): Promise<{ caller: Caller; sessionId: string } | undefined> {
  const session = await findSession(deps.db, secret);
  if (!session) return undefined;
  const { id } = session.identity;
  const platform = platformOf(platforms, id);
  const identity = platform ? await identityOn(deps.db, platform, id) : session.identity;
  if (!identity) return void (await endSession(deps.db, secret));
  await touchSession(deps.db, session, identity);
  return { caller: await callerOf(deps, identity), sessionId: session.id };
}

/** Nothing for someone who is not of this workspace or of an allowed server. */
export async function identityOn(db: Queryable, platform: Platform, id: string): Promise<Identity | undefined> {
  await catchUp(db, platform, "");
  const person = await platform.member(idIn(id));
  return person && { id, name: person.name, standing: person.standing };
}

export async function identityOfToken(db: Queryable, platform: Platform, token: string): Promise<Identity | undefined> {
  const user = await platform.ownerOf(token);
  return user ? identityOn(db, platform, personKey(platform, user)) : undefined;
}
