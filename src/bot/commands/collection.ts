import { OPERATOR } from "../../access/audience.ts";
import { recordAction } from "../../access/audit.ts";
import { type Collection, collectionName, listCollections, saveCollection } from "../../access/collections.ts";
import { KbError } from "../../errors.ts";
import { choosableCollections, placeNow, placesOf } from "../audiences.ts";
import { callerIn } from "../caller-in.ts";
import { bold, lines, notice } from "../cards/card.ts";
import { readersOf } from "../cards/ingest-card.ts";
import type { Context } from "../context.ts";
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
    const collection = changed(before ?? { name, visibility: "channels", places: [] }, visibility, context);
    await saveCollection(context.app.db, collection);
    await recordAction(context.app.db, await callerIn(event, context), "collection.save", name, { visibility });
    return notice(bold(name), ` is now visible to ${readersOf(collection)}.`);
  },
};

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
