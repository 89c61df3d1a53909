import type { Audience } from "../access/audience.ts";
import {
  belongsToOnePlace,
  type Collection,
  collectionName,
  ensureCollection,
  listCollections,
  TEAM_COLLECTION,
} from "../access/collections.ts";
import { KbError } from "../errors.ts";
import type { Context } from "./context.ts";
import type { Room } from "./platform.ts";

/**
 * A channel is a different place while it is private, while the team may read it, and while outsiders do. Each sees what
 * was added in those with more readers, and no more: so opening a channel up doesn't open its documents.
 */
export const placesOf = (place: string): string[] => [`${place}+private`, place, `${place}+outsiders`];

/** The channel that a place is one state of. */
export const channelOf = (place: string): string => place.replace(/\+\w+$/, "");

type Setting = Pick<Context, "place" | "settings" | "room">;

/** The places that a room's readers may draw on, first the one that it is now. */
export function placesIn(place: string, { kind, outsiders }: Room): string[] {
  return placesOf(place).slice(outsiders ? 2 : kind === "open" ? 1 : 0);
}

function audienceIn({ place, settings, room }: Setting, more: string[]): Audience {
  return {
    clearance: room.outsiders ? "public" : "team",
    places: [...placesIn(place, room), ...more],
    collections: settings.collections ?? undefined,
  };
}

/** For a post in a channel. */
export function roomAudience(setting: Setting): Audience {
  const audience = audienceIn(setting, []);
  const [now] = audience.places;
  return { ...audience, confinedTo: now === setting.place ? undefined : now };
}

/** For a reply in a thread, which the whole room can read. */
export function threadAudience(context: Context, conversation: string): Audience {
  const audience = context.room.kind === "direct" ? privateAudience(context) : roomAudience(context);
  return { ...audience, places: [...audience.places, conversation] };
}

/** For a reply that the person alone can read. */
export function privateAudience(context: Context): Audience {
  const room = { ...context.room, outsiders: context.role === "guest" };
  return { ...audienceIn({ ...context, room }, [context.person]), confinedTo: context.person };
}

/** The same without the channel's choice of collections, which narrows answers but not what one may manage. */
export function personalAudience(context: Context): Audience {
  return { ...privateAudience(context), collections: undefined };
}

/** The place that this room is now. */
export function placeNow(context: Context): string {
  return context.room.kind === "direct" ? context.person : (roomAudience(context).confinedTo ?? context.place);
}

/** Where a file added here goes: the collection that its owner names, else the team's, unless the room is not the team's. */
export async function destination(context: Context, chosen: string | undefined): Promise<Collection> {
  const { app, room } = context;
  if (!chosen && (room.kind !== "open" || room.outsiders)) {
    const own: Collection = { name: placeNow(context), visibility: "channels", places: [placeNow(context)] };
    await ensureCollection(app.db, own);
    return own;
  }
  return namedCollection(await choosableCollections(context), chosen ?? TEAM_COLLECTION);
}

/** The named collections that the person may see here. */
export async function choosableCollections(context: Context): Promise<Collection[]> {
  const visible = await listCollections(context.app.db, personalAudience(context));
  return visible.filter((collection) => !belongsToOnePlace(collection));
}

export function namedCollection(collections: Collection[], input: string): Collection {
  const name = collectionName(input);
  const found = collections.find((collection) => collection.name === name);
  if (found) return found;
  const names = collections.map((collection) => collection.name).join(", ");
  throw new KbError("not-found", `There is no collection named ${name} here. Choose from: ${names}.`);
}
