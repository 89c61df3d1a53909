import type { Audience } from "../access/audience.ts";
import {
  type Collection,
  collectionName,
  ensureCollection,
  listCollections,
  TEAM_COLLECTION,
} from "../access/collections.ts";
import { KbError } from "../errors.ts";
import type { Context } from "./context.ts";

// A channel is one place while only the team reads it, and another once guests or outsiders do.
// So what was added before they came is not opened to them by their arrival.
const withOutsiders = (place: string): string => `${place}+outsiders`;

/** Both of the places that a channel can be. */
export const placesOf = (place: string): string[] => [place, withOutsiders(place)];

export function roomAudience(
  { place, settings }: Pick<Context, "place" | "settings">,
  outsiders: boolean,
  more: string[],
): Audience {
  return {
    clearance: outsiders ? "public" : "team",
    places: [...(outsiders ? [withOutsiders(place)] : placesOf(place)), ...more],
    collections: settings.collections ?? undefined,
  };
}

/** For a reply in a thread, which the whole room can read. */
export function threadAudience(context: Context, conversation: string): Audience {
  const { room, role, person } = context;
  return roomAudience(
    context,
    room.outsiders || role === "guest",
    room.kind === "direct" ? [conversation, person] : [conversation],
  );
}

/** For a reply that the person alone can read. */
export function privateAudience(context: Context): Audience {
  return roomAudience(context, context.role === "guest", [context.person]);
}

/** The same without the channel's choice of collections, which narrows answers but not what one may manage. */
export function personalAudience(context: Context): Audience {
  return { ...privateAudience(context), collections: undefined };
}

/** The place that this room is now. */
export function placeNow({ room, place, person }: Context): string {
  if (room.kind === "direct") return person;
  return room.outsiders ? withOutsiders(place) : place;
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
  return visible.filter(({ name, places }) => !places.includes(name));
}

export function namedCollection(collections: Collection[], input: string): Collection {
  const name = collectionName(input);
  const found = collections.find((collection) => collection.name === name);
  if (found) return found;
  const names = collections.map((collection) => collection.name).join(", ");
  throw new KbError("not-found", `There is no collection named ${name} here. Choose from: ${names}.`);
}
