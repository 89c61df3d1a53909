import type { App } from "../../src/app.ts";
import { embedPending } from "../../src/ingest/embed.ts";
import { ingest } from "../../src/ingest/ingest.ts";
import type { Embedder } from "../../src/models/embedders/embedder.ts";
import { searchableText } from "../../src/search/passage.ts";
import { asMarkdown, asPdf, longDocument } from "../data/long-document.ts";
import { readPassages } from "../data/sample.ts";
import { time } from "../kit/measure.ts";
import { withApp } from "../kit/product.ts";
import { count, duration, exactly, type Row } from "../row.ts";

const PARAGRAPH =
  "From March, every request for a new environment needs the approval of its cost centre's owner, who has three working days to reply. Requests that get no reply go to the platform team, which decides within one more day.";
const FORMATS = { "manual.md": asMarkdown, "manual.pdf": asPdf };

async function add(app: App & { embedder: Embedder }, name: string, bytes: Uint8Array) {
  const embedded: string[] = [];
  const embed: Embedder["embed"] = (texts, priority) => {
    embedded.push(...texts);
    return app.embedder.embed(texts, priority);
  };
  const ms = await time(async () => {
    const { error } = await ingest({ name, load: async () => bytes }, { collection: "team" }, app);
    if (error) throw new Error(error.message);
    await embedPending({ ...app, models: { ...app.models, embedder: { ...app.embedder, embed } } });
  });
  const stored = new Set((await readPassages(app.db)).map((passage) => searchableText(passage.document, passage)));
  return { ms, embedded, stored, summary: `${duration(ms)}, ${count(embedded.length)} embedded` };
}

export const edit: Row = async function* (bench) {
  const pages = bench.scaled(300);
  const parts = longDocument(await bench.realPassages(), pages);
  const middle = parts.length >> 1;
  const edited = parts.toSpliced(middle, 0, { headings: parts[middle]?.headings ?? [], text: PARAGRAPH });
  for (const [name, write] of Object.entries(FORMATS)) {
    yield await withApp({ KB_DATA_DIR: bench.folder() }, async (app) => {
      const first = await add(app, name, await write(parts));
      const second = await add(app, name, await write(edited));
      return {
        work: `add a paragraph to the ${pages} pages of ${name}: unchanged passages that are embedded again`,
        measured: `${second.summary}; adding the document: ${first.summary}`,
        verdict: exactly(second.embedded.filter((text) => first.stored.has(text)).length, 0),
      };
    });
  }
};
