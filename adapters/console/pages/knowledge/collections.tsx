import { Hono } from "hono";
import { z } from "zod";
import { belongsToOnePlace, type Collection, isBuiltIn } from "../../../../src/access/collections.ts";
import { createCollection, shareCollection } from "../../../../src/bot/callers/collections.ts";
import { readersOf } from "../../../../src/bot/cards/ingest-card.ts";
import { countedCollections } from "../../../../src/ingest/browse.ts";
import { whole } from "../../../../src/text/units.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleEnv, done, formOf, show } from "../../page.ts";
import { Button } from "../../ui/button.tsx";
import { Field, Form, Select } from "../../ui/form.tsx";
import { type Html, withQuery } from "../../ui/html.ts";
import { Card } from "../../ui/layout.tsx";
import { Badge } from "../../ui/status.tsx";
import { Table } from "../../ui/table.tsx";
import { collectionLabel, Frame } from "./frame.tsx";

const PATH = "/knowledge/collections";

const collectionSchema = z.object({ name: z.string(), visibility: z.enum(["team", "public"]) });
const readers = (visibility: Collection["visibility"]): string => readersOf({ name: "", visibility, places: [] });

export const collectionRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("member"), async (c) => {
    const { app, caller } = c.var;
    const isAdmin = caller.role === "admin";
    return show(
      c,
      { title: "Collections" },
      <Frame tab={PATH}>
        <Card flush>
          <Table
            label="Collections"
            rows={await countedCollections(app.db, caller.audience)}
            columns={[
              {
                title: "Collection",
                kind: "main",
                cell: ({ name }) => <a href={withQuery("/knowledge", { collection: name })}>{collectionLabel(name)}</a>,
              },
              { title: "Visible to", cell: (collection) => <Readers collection={collection} /> },
              { title: "Documents", kind: "number", cell: ({ documents }) => whole(documents), minor: true },
              { title: "Actions", kind: "actions", cell: (collection) => isAdmin && <Share collection={collection} /> },
            ]}
          />
        </Card>
        {isAdmin && <NewCollection />}
      </Frame>,
    );
  })
  .post("/", allow("admin"), async (c) => {
    const { name, visibility } = await formOf(c, collectionSchema);
    return done(c, PATH, `Created ${await createCollection(c.var.app.db, c.var.caller, name, visibility)}.`);
  })
  .post("/share", allow("admin"), async (c) => {
    const { name, visibility } = await formOf(c, collectionSchema);
    await shareCollection(c.var.app.db, c.var.caller, name, visibility);
    return done(c, PATH, `${name} is now visible to ${readers(visibility)}.`);
  });

function Readers({ collection }: { collection: Collection }): Html {
  if (collection.visibility !== "channels")
    return <Badge tone={collection.visibility === "public" ? "accent" : "neutral"}>{readersOf(collection)}</Badge>;
  return <Badge icon="lock">{belongsToOnePlace(collection) ? "that place only" : readersOf(collection)}</Badge>;
}

function Share({ collection }: { collection: Collection }): Html | null {
  const { name } = collection;
  if (isBuiltIn(name) || belongsToOnePlace(collection)) return null;
  const isPublic = collection.visibility === "public";
  const visibility = collection.visibility === "team" ? "public" : "team";
  return (
    <Form
      action={`${PATH}/share`}
      values={{ name, visibility }}
      class="row"
      confirm={`Make ${name} visible to ${readers(visibility)}?`}
    >
      <Button look="quiet" small>
        {visibility === "public" ? "Open to guests" : isPublic ? "Close to guests" : "Open to the team"}
      </Button>
    </Form>
  );
}

function NewCollection(): Html {
  const options = (["team", "public"] as const).map((value) => ({ value, label: readers(value) }));
  return (
    <Card
      title="New collection"
      description={
        <>
          To limit one to channels, type <code>/kb collection NAME visibility:here</code> in each of them.
        </>
      }
    >
      <Form action={PATH}>
        <div class="fields">
          <Field label="Name" name="name" required placeholder="engineering" />
          <Select label="Visible to" name="visibility" options={options} />
        </div>
        <Button look="primary">Create collection</Button>
      </Form>
    </Card>
  );
}
