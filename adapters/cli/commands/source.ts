import type { SourceChoices } from "../../../src/ingest/sources/locate.ts";
import { type DefineCommand, withApp } from "../command.ts";

const actions = (): Promise<typeof import("../sources.ts")> => import("../sources.ts");
const WHICH_COLLECTION = "which one, when the name is in several collections";

export const define: DefineCommand = (program, terminal) => {
  const source = program.command("source").description("keep pages, sites, folders and git repositories up to date");
  source
    .command("add")
    .description("add a page, a file's URL, a sitemap, a folder or a git repository, and sync it")
    .argument("<location>")
    .option("--collection <name>", "the collection to add it to", "team")
    .option("--name <name>", "what to call it; a folder's or repository's documents are named under this")
    .option("--git", "read it as a git repository, where its address doesn't show that it is one")
    .option("--branch <name>", "the repository's branch or tag")
    .option("--path <folder>", "only this folder of the repository")
    .option("--link-base <url>", "where its files are published, for citations to link to")
    .action((location: string, options: SourceChoices & { collection: string }) =>
      withApp(terminal, async (app) => (await actions()).add(location, options, app, terminal)),
    );
  source
    .command("list")
    .description("show each source, and how its last sync went")
    .action(() => withApp(terminal, async (app) => (await actions()).list(app, terminal)));
  source
    .command("sync")
    .description("sync these sources now, or all of them")
    .argument("[source...]")
    .option("--collection <name>", WHICH_COLLECTION)
    .action((names: string[], { collection }: { collection?: string }) =>
      withApp(terminal, async (app) => (await actions()).sync(names, collection, app, terminal)),
    );
  source
    .command("remove")
    .description("stop syncing sources, and remove their documents")
    .argument("<source...>")
    .option("--collection <name>", WHICH_COLLECTION)
    .option("--keep-documents", "leave their documents as they are")
    .action((names: string[], options: { collection?: string; keepDocuments?: boolean }) =>
      withApp(terminal, async (app) => (await actions()).remove(names, options, app, terminal)),
    );
};
