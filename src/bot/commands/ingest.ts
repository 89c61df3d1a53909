import { toFailure } from "../../errors.ts";
import { addFiles } from "../adding.ts";
import { type Card, notice } from "../cards/card.ts";
import { isExplainable } from "../explain.ts";
import type { Command } from "./command.ts";

export const ingestCommand: Command = {
  name: "ingest",
  description: "Add files, a web page or a sitemap",
  options: [
    { name: "url", description: "A page or a sitemap, which is then kept up to date" },
    { name: "collection", description: "Where to put it. By default, what is added in a private place stays there" },
  ],
  takesFiles: true,
  role: "member",
  async run(event, context) {
    const { platform } = context;
    const progress = platform.progress(event);
    const show = async (card: Card): Promise<void> => progress.show(await platform.render(card));
    const { url, collection } = event.options;
    await addFiles(context, { files: event.files, url, collection }, show).catch((error) => {
      // The reason takes the place of the progress, which would otherwise stand for ever.
      if (!isExplainable(toFailure(error))) throw error;
      return show(notice(toFailure(error).message));
    });
    return undefined;
  },
};
