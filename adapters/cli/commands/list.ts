import { type DefineCommand, withApp } from "../command.ts";
import { documentJson, showDocument } from "../show-document.ts";

export const define: DefineCommand = (program, terminal) =>
  program
    .command("list")
    .description("list the documents")
    .action(async () => {
      const { OPERATOR } = await import("../../../src/access/audience.ts");
      const { listDocuments } = await import("../../../src/ingest/documents.ts");
      await withApp(terminal, async ({ db }) => {
        const documents = await listDocuments(db, OPERATOR);
        for (const document of documents) terminal.print(documentJson(document), () => showDocument(document));
        if (documents.length === 0) terminal.say("There are no documents yet. Add some with: kb ingest PATH");
      });
    });
