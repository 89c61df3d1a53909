import { KbError } from "../../../src/errors.ts";
import { type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("remove")
    .description("remove documents, by the names that kb list shows")
    .argument("<document...>")
    .option("--collection <name>", "which one, when the name is in several collections")
    .action(async (names: string[], { collection }: { collection?: string }) => {
      const { listDocuments, removeDocument } = await import("../../../src/ingest/documents.ts");
      const { documentJson, showDocument } = await import("../show-document.ts");
      const { recordChange } = await import("../../../src/bot/callers/ownership.ts");
      const { operator, operatorIn } = await import("../operator.ts");
      const audience = operatorIn(collection);
      await withApp(terminal, async (app) => {
        for (const name of names) {
          const matches = await listDocuments(app.db, audience, name.normalize("NFC"));
          const [document] = matches;
          if (!document) {
            terminal.fail(new KbError("not-found", `There is no document named ${name}. See kb list.`), {
              document: name,
            });
          } else if (matches.length > 1) {
            const collections = matches.map((match) => match.collection).join(", ");
            terminal.fail(new KbError("duplicate", `${name} is in ${collections}. Choose with --collection.`), {
              document: name,
            });
          } else {
            await removeDocument(document, app);
            await recordChange(app.db, operator(), "document.remove", document);
            terminal.print(documentJson(document), () => `removed   ${showDocument(document)}`);
          }
        }
      });
    });
