import { Hono } from "hono";
import { z } from "zod";
import type { Caller } from "../../../../src/access/caller.ts";
import { namedCollections } from "../../../../src/bot/callers/collections.ts";
import { mayChange } from "../../../../src/bot/callers/ownership.ts";
import { browseDocuments, countedCollections, type DocumentEntry } from "../../../../src/ingest/browse.ts";
import { plural } from "../../../../src/text/clean.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleEnv, queryOf, show } from "../../page.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { SearchField, Select } from "../../ui/form.tsx";
import type { Html } from "../../ui/html.ts";
import { Icon } from "../../ui/icon.tsx";
import { Card, Empty } from "../../ui/layout.tsx";
import { offsetSchema, SlicePager } from "../../ui/navigation.tsx";
import { Badge, Time } from "../../ui/status.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { contentsOf, RemoveDocument } from "./document.tsx";
import { collectionLabel, Frame, ROWS_A_PAGE } from "./frame.tsx";
import { Upload } from "./upload.tsx";

const querySchema = z.object({
  q: z.string().optional(),
  collection: z.string().optional(),
  from: offsetSchema.default(0),
});

export const documentListRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>().get("/", allow("member"), async (c) => {
  const { app, caller } = c.var;
  const { q, collection, from } = queryOf(c, querySchema);
  const slice = { offset: from, limit: ROWS_A_PAGE };
  const { items, total } = await browseDocuments(app.db, caller.audience, { words: q, collection, ...slice });
  const collections = await countedCollections(app.db, caller.audience);
  const isEmpty = collections.every(({ documents }) => documents === 0);
  const options = collections.map(({ name }) => ({ value: name, label: collectionLabel(name) }));
  return show(
    c,
    { title: "Knowledge", scripts: ["upload"] },
    <Frame tab="/knowledge">
      <Upload collections={await namedCollections(app.db, caller)} megabytes={app.config.files.maxMegabytes} />
      <div id="documents" class="stack">
        {!isEmpty && (
          <form class="filters">
            <SearchField label="Search by name" value={q} />
            <Select
              label="Collection"
              bare
              name="collection"
              value={collection}
              options={[{ value: "", label: "All collections" }, ...options]}
            />
            <Button>Search</Button>
          </form>
        )}
        <Card flush>
          {items.length > 0 ? (
            <Table label="Documents" rows={items} columns={columnsFor(caller)} />
          ) : (
            <None isEmpty={isEmpty} />
          )}
          <SlicePager {...slice} total={total} path="/knowledge" query={{ q, collection }} />
        </Card>
      </div>
    </Frame>,
  );
});

function columnsFor(caller: Caller): Column<DocumentEntry>[] {
  return [
    {
      title: "Document",
      kind: "main",
      cell: ({ id, name, tables, warnings }) => (
        <a class="with-icon" href={`/knowledge/documents/${id}`}>
          <Icon name={tables > 0 ? "table" : "file"} />
          <span>{name}</span>
          {warnings.length > 0 && <Badge tone="warning">{plural(warnings.length, "warning")}</Badge>}
        </a>
      ),
    },
    { title: "Collection", cell: ({ collection }) => <Badge>{collectionLabel(collection)}</Badge>, minor: true },
    { title: "Contents", cell: (document) => <span class="muted">{contentsOf(document)}</span>, minor: true },
    {
      title: "Updated",
      cell: ({ storedAt }) => (
        <span class="muted">
          <Time at={storedAt} />
        </span>
      ),
      minor: true,
    },
    {
      title: "Actions",
      kind: "actions",
      cell: (document) => mayChange(caller, document) && <RemoveDocument document={document} quiet />,
    },
  ];
}

function None({ isEmpty }: { isEmpty: boolean }): Html {
  return isEmpty ? (
    <Empty icon="book" title="No documents yet">
      Drop a handbook, a policy or a spreadsheet above. You can ask about it as soon as it has been read.
    </Empty>
  ) : (
    <Empty icon="search" title="No document matches" action={<LinkButton href="/knowledge">Show all</LinkButton>}>
      This searches names only. To search what documents say, ask a question.
    </Empty>
  );
}
