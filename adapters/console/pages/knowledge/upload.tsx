import { Hono } from "hono";
import { z } from "zod";
import type { Collection } from "../../../../src/access/collections.ts";
import { spendAllowance } from "../../../../src/bot/callers/allowance.ts";
import { addDocument } from "../../../../src/bot/callers/documents.ts";
import type { IngestResult } from "../../../../src/ingest/ingest.ts";
import { EXTENSIONS } from "../../../../src/readers/formats.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleEnv, done, formOf, isFromScript } from "../../page.ts";
import { Button } from "../../ui/button.tsx";
import type { Html } from "../../ui/html.ts";
import { Icon } from "../../ui/icon.tsx";
import { Card } from "../../ui/layout.tsx";
import { CollectionField } from "./frame.tsx";
import { Result, summaryOf } from "./results.tsx";

const uploadSchema = z.object({
  files: z.array(z.file()),
  /** The path of the one file, when it came in a folder. */
  name: z.string().optional(),
  collection: z.string().optional(),
});

/** The script sends one file a request, for the sake of its progress. A plain form sends them all. */
export const uploadRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>().post(
  "/",
  allow("member", { upload: true }),
  async (c) => {
    const { app, caller } = c.var;
    const { files, name, collection } = await formOf(c, uploadSchema);
    const results: IngestResult[] = [];
    for (const file of files) {
      await spendAllowance(app, caller, "file");
      const load = async (): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
      const incoming = { name: (files.length === 1 && name) || file.name, size: file.size, load };
      results.push(await addDocument(app, caller, incoming, collection));
    }
    if (isFromScript(c)) return c.html(results.map((result) => <Result result={result} />).join(""));
    const { message, tone } = summaryOf(results);
    return done(c, "/knowledge", message, tone);
  },
);

export function Upload({ collections, megabytes }: { collections: Collection[]; megabytes: number }): Html {
  return (
    <Card>
      <form
        id="upload"
        method="post"
        action="/knowledge/upload"
        enctype="multipart/form-data"
        data-megabytes={megabytes}
      >
        <label class="dropzone">
          <span class="emblem">
            <Icon name="upload" />
          </span>
          <span>
            <strong>
              Drop files or folders here, or <u>choose files</u>
            </strong>
            <span class="muted small">
              PDF, Word, PowerPoint, Excel, CSV, Markdown and more, up to {megabytes} MB each
            </span>
          </span>
          <input
            class="visually-hidden"
            type="file"
            name="files[]"
            multiple
            accept={EXTENSIONS.map((extension) => `.${extension}`).join()}
          />
        </label>
        <CollectionField collections={collections} />
        <noscript>
          <Button look="primary">Upload</Button>
        </noscript>
      </form>
      <p id="upload-summary" role="status" />
      <ul id="uploads" class="results" tabindex={0} aria-label="Uploads" />
      <template id="uploading">
        <li>
          <strong />
          <span class="badge tone-neutral">Waiting</span>
          <progress value={0} max={1} aria-label="Progress" />
        </li>
      </template>
      <template id="not-uploaded">
        <Result result={{ document: "", status: "failed", passages: 0, tables: [], warnings: [] }} />
      </template>
    </Card>
  );
}
