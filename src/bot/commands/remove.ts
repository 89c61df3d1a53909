import { KbError } from "../../errors.ts";
import { listDocuments } from "../../ingest/documents.ts";
import { personalAudience } from "../audiences.ts";
import { callerIn } from "../caller-in.ts";
import { removeDocumentAs } from "../callers/documents.ts";
import { bold, notice } from "../cards/card.ts";
import type { Command } from "./command.ts";
import { collectionLabel } from "./list.ts";

export const removeCommand: Command = {
  name: "remove",
  description: "Remove a document that you added",
  options: [
    { name: "document", description: "Its name, as /kb list shows it", required: true },
    { name: "collection", description: "Which one, when the name is in several" },
  ],
  role: "member",
  async run(event, context) {
    const { document: name = "", collection } = event.options;
    const { app } = context;
    const named = await listDocuments(app.db, personalAudience(context), name);
    const matches = named.filter(
      (match) => !collection || collectionLabel(match.collection) === collection.toLowerCase(),
    );
    const [document] = matches;
    if (!document) throw new KbError("not-found", "There is no document of that name here. See /kb list.");
    const labels = new Set(matches.map((match) => collectionLabel(match.collection)));
    if (labels.size > 1) {
      throw new KbError(
        "usage",
        `That name is in several collections. Add collection:${[...labels].join(" or collection:")}.`,
      );
    }
    await removeDocumentAs(app, await callerIn(event, context), document.id);
    return notice("Removed ", bold(document.name), ". I won't cite it again.");
  },
};
