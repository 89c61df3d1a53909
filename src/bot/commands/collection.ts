import { OPERATOR } from "../../access/audience.ts";
import { recordAction } from "../../access/audit.ts";
import {
  type Collection,
  collectionName,
  listCollections,
  saveCollection,
  UNNAMED_COLLECTION,
} from "../../access/collections.ts";
import { KbError } from "../../errors.ts";
import { channelOf, choosableCollections, placeNow, placesOf } from "../audiences.ts";
import { callerIn } from "../caller-in.ts";
import { bold, lines, notice } from "../cards/card.ts";
import { readersOf } from "../cards/ingest-card.ts";
import type { Context } from "../context.ts";
import { idIn, isPersonKey, platformOf } from "../keys.ts";
import { catchUp } from "../reader-changes.ts";
import type { Command } from "./command.ts";

export const collectionCommand: Command = {
  name: "collection",
  description: "List collections, or create one and set who sees it",
  options: [
    { name: "name", description: "The collection" },
    {
      name: "visibility",
      description: "Everyone, the team, or named channels: here adds this one, not-here takes it off",
      choices: ["public", "team", "here", "not-here"],
    },
  ],
  role: "admin",
  async run(event, context) {
    const { name: typed, visibility } = event.options;
    if (!typed && !visibility) {
      const collections = await choosableCollections(context);
      return {
        body: [lines(...collections.map((collection) => [bold(collection.name), `: ${readersOf(collection)}`]))],
      };
    }
    if (!typed || !visibility) throw new KbError("usage", "Give both the collection's name and its visibility.");
    const name = collectionName(typed);
    const [before] = await listCollections(context.app.db, { ...OPERATOR, collections: [name] });
    if (before && !(await isInside(before, context))) {
      throw new KbError(
        "forbidden",
        `${name} is limited to channels that you can't read. Ask an admin who is in one, or whoever runs Footnote.`,
      );
    }
    const collection = changed(before ?? { name, visibility: "channels", places: [] }, visibility, context);
    await saveCollection(context.app.db, collection);
    const target = [before, collection].some((state) => state && state.visibility !== "channels")
      ? name
      : UNNAMED_COLLECTION;
    await recordAction(context.app.db, await callerIn(event, context), "collection.save", target, { visibility });
    return notice(bold(name), ` is now visible to ${readersOf(collection)}.`);
  },
};

/** No role opens a private channel, so an admin may pass on only what they can read somewhere already. */
async function isInside({ places }: Collection, { app, platform, person, place }: Context): Promise<boolean> {
  const rooms = new Set(places.map(channelOf));
  if (rooms.size === 0 || rooms.has(person) || rooms.has(place)) return true;
  for (const room of rooms) {
    if (isPersonKey(room) || !platformOf([platform], room)) continue;
    await catchUp(app.db, platform, idIn(room));
    if (await platform.canRead(idIn(person), idIn(room))) return true;
  }
  return false;
}

function changed(collection: Collection, choice: string, context: Context): Collection {
  if (choice === "public" || choice === "team") return { ...collection, visibility: choice, places: [] };
  if (choice === "not-here" && collection.visibility !== "channels") {
    throw new KbError(
      "usage",
      `${collection.name} is not limited to channels. Use /kb channel collections: to leave it out here.`,
    );
  }
  const here = [placeNow(context), ...placesOf(context.place)];
  const elsewhere = collection.places.filter((place) => !here.includes(place));
  return {
    ...collection,
    visibility: "channels",
    places: choice === "here" ? [...elsewhere, placeNow(context)] : elsewhere,
  };
}
