// Knowledge and Settings.
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, describe, expect, it } from "vitest";
import { utils, write } from "xlsx";
import { OPERATOR } from "../../../src/access/audience.ts";
import { listActions } from "../../../src/access/audit.ts";
import { saveCollection } from "../../../src/access/collections.ts";
import { listSessions } from "../../../src/access/sessions.ts";
import { findDocument } from "../../../src/ingest/documents.ts";
import { addSource } from "../../../src/ingest/sources/add.ts";
import { findSource, listSources } from "../../../src/ingest/sources/registry.ts";
import { recentDeliveries } from "../../../src/quality/alerts/deliveries.ts";
import { deliverWebhooks, failedWebhooks } from "../../../src/quality/alerts/webhook.ts";
import { findTables } from "../../../src/tables/catalog.ts";
import { rankTables } from "../../../src/tables/rank.ts";
import { modelServer } from "../../fakes/model-server.ts";
import { testApp } from "../../support/app.ts";
import { answerWith, understands } from "../../support/drafts.ts";
import { folderWith } from "../../support/folders.ts";
import { testHttp } from "../../support/http.ts";
import { textsOf, visitor } from "./visitor.ts";

/** Stands for a page that syncs, and for the webhook's receiver. */
const remote = { status: 200, page: "The office opens at eight." };
const server = createServer((_request, response) =>
  response.writeHead(remote.status, { "content-type": "text/html" }).end(`<h1>Office</h1><p>${remote.page}</p>`),
).listen(0, "127.0.0.1");
await once(server, "listening");
const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

const model = await modelServer();
const withModel = await testApp(
  { ...model.env("openai"), KB_ALERT_WEBHOOK_URL: `${origin}/hook/s3cret-path`, KB_ALERT_WEBHOOK_SECRET: "s3cret" },
  { sources: { allowedHosts: ["127.0.0.1"] } },
);
const app = { ...withModel, models: { ...withModel.models, llm: undefined } };
const [member, admin, operator] = [
  await visitor(app, "member"),
  await visitor(app, "admin"),
  await visitor(app, "operator"),
];
const colleague = await visitor(app, "member", { id: "slack:@UCOLLEAGUE" });

afterAll(() => Promise.all([app.close(), model.close(), once(server.close(), "close")]));

const pathOf = async (name: string, collection = "team") =>
  `/knowledge/documents/${(await findDocument(app.db, collection, name))?.id}`;
const logged = async (limit = 1) =>
  (await listActions(app.db, { limit })).items.map(({ action, target }) => `${action} ${target}`).reverse();

describe("documents", () => {
  it("say whether they went in, and why not", async () => {
    expect(await member.upload("notes.md", "# Notes\n\nLunch is at noon.")).toBe("notes.mdAdded1 passage");
    expect(await member.upload("notes.md", "# Notes\n\nLunch is at noon.")).toContain("Unchanged");
    expect(await member.upload("photo.png", "x")).toMatch(/Not added.*not a kind of file that can be read/);
    expect(await member.upload("empty.txt", "")).toContain("Not added");
    expect(await colleague.upload("notes.md", "Mine.")).toMatch(/Not added.*Someone else added/);
    expect(await (await member.post("/knowledge/upload")).text()).toContain("The field “files” is missing.");
  });

  it("count against the person's limit", async () => {
    const config = { ...app.config, limits: { ...app.config.limits, filesPerDay: 1 } };
    const eager = await visitor({ ...app, config }, "member", { id: "slack:@UEAGER" });
    expect(await eager.upload("one.txt", "One.")).toContain("Added");
    expect(await eager.upload("two.txt", "Two.")).toContain("1 file a day");
  });

  it("are changed by their owner or an admin, whose changes are logged", async () => {
    await member.upload("rota.md", "Kitchen duty is on Friday.");
    const path = await pathOf("rota.md");
    expect((await colleague.post(`${path}/remove`)).status).toBe(403);
    await admin.upload("rota.md", "Kitchen duty is on Monday.");
    await admin.post(`${path}/remove`);
    expect(await logged(2)).toEqual(["document.replace rota.md", "document.remove rota.md"]);
    expect((await member.get(path)).status).toBe(404);
  });

  it("are searched by the words of their names, a page at a time", async () => {
    for (let i = 0; i < 27; i++) await app.add(`Minutes 100% ${i}.txt`, `Meeting ${i}.`);
    const listed = async (query: string) => textsOf("tr", await member.html(`/knowledge?${query}`)).slice(1);
    const pages = [await listed("q=0%25+minutes"), await listed("q=0%25+minutes&from=25")];
    expect([pages.map(({ length }) => length), new Set(pages.flat()).size]).toEqual([[25, 2], 27]);
    expect([await listed("q=m_nutes"), await listed("q=%00&collection=public")]).toEqual([[], []]);
    expect((await member.get("/knowledge?from=-1")).status).toBe(400);
  });

  it("of a private channel are hidden from an admin, and their names stay out of the log", async () => {
    await saveCollection(app.db, { name: "board", visibility: "channels", places: ["slack:C1"] });
    await operator.upload("merger.csv", "target,price\nAcme,9\nZenith,4\n", "board");
    const path = await pathOf("merger.csv", "board");
    for (const list of ["", "/tables", "/collections"])
      expect(await admin.text(`/knowledge${list}`)).not.toMatch(/merger|\bboard/);
    for (const hidden of [path, `${path}/original`, "/knowledge/tables/merger"])
      expect((await admin.get(hidden)).status).toBe(404);
    expect(await admin.upload("more.md", "More.", "board")).toContain("no collection named board");
    await operator.post(`${path}/remove`);
    expect(await logged()).toEqual([expect.stringMatching(/^document.remove document \d+$/)]);
  });
});

describe("a column's description", () => {
  const QUESTION = "What is the average shipping delay?";
  const save = (who: typeof member, description: string) =>
    who.post("/knowledge/tables/parcels", { "columns[]": ["depot", "x1"], "descriptions[]": ["", description] });

  it("lets a question find the column, and outlasts a new version of the file", async () => {
    await member.upload("parcels.csv", "depot,x1\nNorth,2\nSouth,4\n");
    expect((await member.ask(QUESTION)).text).toContain("Not answered");
    expect((await save(colleague, "Shipping delay")).status).toBe(403);
    await save(member, "Shipping delay");
    expect((await member.ask(QUESTION)).text).toMatch(/is 3\b.*Computed from the table/s);
    await member.upload("parcels.csv", "weight,x1,depot\n1,10,North\n2,20,South\n");
    expect((await member.ask(QUESTION)).text).toMatch(/is 15\b/);
  });

  it("stays with its sheet when a second one gives the table another name", async () => {
    const workbook = (...sheets: string[]) => {
      const book = utils.book_new();
      for (const name of sheets)
        utils.book_append_sheet(
          book,
          utils.aoa_to_sheet([
            ["site", "x2"],
            ["Oslo", 1],
            ["Lima", 2],
          ]),
          name,
        );
      return write(book, { type: "buffer", bookType: "xlsx" });
    };
    await app.add("stock.xlsx", workbook("Frames"));
    await admin.post("/knowledge/tables/stock", { "columns[]": "x2", "descriptions[]": "Pallets" });
    const { tables: names } = await app.add("stock.xlsx", workbook("Wheels", "Frames"));
    const tables = await findTables(app.db, { audience: OPERATOR }, names);
    expect(names).not.toContain("stock");
    expect(tables.map(({ title, columns }) => [title, columns[1]?.description])).toEqual([
      ["Wheels", undefined],
      ["Frames", "Pallets"],
    ]);
    await admin.post(`${await pathOf("stock.xlsx")}/remove`);
  });

  it("is given to the model that writes the SQL", async () => {
    answerWith(model, []);
    model.on("understand", understands(undefined, { route: "sql" }));
    model.on("sql", { sql: "select avg(x1) from parcels" });
    await (await visitor(withModel, "member")).ask(QUESTION);
    expect(model.requestsFor("sql")[0]?.prompt).toContain('"means":"Shipping delay"');
  });

  it("outranks a codebook, which speaks again when it is emptied", async () => {
    await member.upload(
      "parcels-codebook.md",
      "| Column | Meaning |\n| --- | --- |\n| depot | Where from |\n| x1 | Days late |\n| weight | In kilos |",
    );
    const meaning = async () => (await findTables(app.db, { audience: OPERATOR }, ["parcels"]))[0]?.columns[1]?.meaning;
    expect((await save(member, "x".repeat(501))).status).toBe(413);
    expect(await meaning()).toBe("Shipping delay");
    await save(member, "");
    expect(await meaning()).toBe("Days late");
    const ranked = await rankTables(app.db, { audience: OPERATOR }, [{ forms: ["delay"], needed: true }]);
    expect(ranked).toMatchObject([{ name: "parcels", coverage: 0 }]);
  });
});

describe("sources and collections", () => {
  it("adds, syncs and removes a page", async () => {
    await admin.post("/knowledge/sources", { url: `${origin}/office` });
    const [{ id, name }] = await listSources(app.db, OPERATOR);
    remote.page = "The office opens at nine.";
    expect((await member.post(`/knowledge/sources/${id}/sync`)).status).toBe(403);
    await admin.post(`/knowledge/sources/${id}/sync`);
    expect((await member.ask("When does the office open?")).text).toContain("at nine");
    await admin.post(`/knowledge/sources/${id}/remove`);
    expect(await logged(3)).toEqual(["add", "sync", "remove"].map((verb) => `source.${verb} ${name}`));
    expect((await member.ask("When does the office open?")).text).toContain("Not answered");
  });

  it("takes no folder of the server, and tells only the operator where one is", async () => {
    const folder = folderWith();
    await writeFile(join(folder, "a.md"), "Bins go out on Tuesday.");
    expect((await admin.post("/knowledge/sources", { url: folder })).ok).toBe(false);
    await addSource({ name: "wiki", kind: "folder", location: folder }, { collection: "team" }, app);
    expect(await findSource(app.db, "team", "wiki")).toBeDefined();
    expect(await operator.text("/knowledge/sources")).toContain(folder);
    expect(await admin.text("/knowledge/sources")).not.toContain(folder);
  });

  it("lets an admin make and open a collection, but never one that is limited to channels they aren't in", async () => {
    const post = async (who: typeof admin, path: string, name: string, visibility = "public") =>
      (await who.post(`/knowledge/collections${path}`, { name, visibility })).status;
    expect([
      await post(member, "", "hr"),
      await post(admin, "", "HR", "team"),
      await post(admin, "/share", "hr"),
    ]).toEqual([403, 200, 200]);
    expect(await logged(2)).toEqual(["collection.create hr", "collection.share hr"]);
    await saveCollection(app.db, { name: "legal", visibility: "channels", places: ["slack:C2"] });
    expect([
      await post(admin, "", "legal"),
      await post(admin, "/share", "legal"),
      await post(admin, "/share", "team"),
    ]).toEqual([409, 404, 400]);
  });
});

describe("settings", () => {
  it("gives and takes a role, which counts at once", async () => {
    await admin.post("/settings/roles", { person: "UCOLLEAGUE", role: "admin" });
    expect((await colleague.get("/settings")).status).toBe(200);
    await admin.post("/settings/roles", { person: "slack:@UCOLLEAGUE", role: "member" });
    expect((await colleague.get("/settings")).status).toBe(403);
    expect(await admin.text("/settings/audit")).toMatch(/role\.set slack:@UCOLLEAGUErole: member.*role: admin/s);
  });

  it("ends a session, and a member only their own", async () => {
    const leaver = await visitor(app, "member", { id: "slack:@ULEAVER" });
    const [{ id }] = await listSessions(app.db, { id: "slack:@ULEAVER", name: "", role: "member" });
    expect(await member.text("/account")).not.toContain("ULEAVER");
    expect((await member.post(`/account/${id}/end`)).status).toBe(404);
    await admin.post(`/settings/sessions/${id}/end`);
    expect((await leaver.get("/ask")).status).toBe(302);
  });

  it("shows a token once, which works until it is revoked", async () => {
    const created = await admin.post("/settings/tokens", { name: "Help desk", "scopes[]": "search" });
    const [token] = textsOf("pre", await created.text());
    const use = async () =>
      (await testHttp(app).hono.request("/api/v1/documents", { headers: { authorization: `Bearer ${token}` } })).status;
    expect(await use()).toBe(200);
    expect((await admin.html("/settings/tokens")) + (await admin.html("/settings/audit"))).not.toContain(token);
    await admin.post("/settings/tokens/revoke", { name: "Help desk" });
    expect(await use()).toBe(401);
  });

  it("tests the webhook, lists the delivery and sends it again, without showing a secret", async () => {
    remote.status = 500;
    await admin.post("/settings/webhooks/test");
    expect(await admin.text("/settings/webhooks")).toMatch(/Failing.*replied with status 500/s);
    expect(await failedWebhooks(app.db)).toEqual([]);
    remote.status = 200;
    const [{ id }] = await recentDeliveries(app.db, 1);
    await admin.post(`/settings/webhooks/${id}/retry`);
    await deliverWebhooks(app, new Date());
    expect(await admin.text("/settings/webhooks")).toMatch(/Working.*Delivered/s);
    expect(await admin.html("/settings/webhooks")).not.toContain("s3cret");
    expect(await logged(2)).toEqual(["webhook.test alert webhook", `webhook.retry ${id}`]);
  });

  it("gives a backup to the operator alone", async () => {
    await app.add("kept.md", "The spare key is with the porter.");
    expect((await admin.post("/settings/backups")).status).toBe(403);
    const download = await operator.post("/settings/backups", {}, "text/html");
    expect(String(gunzipSync(await download.arrayBuffer()))).toContain("The spare key is with the porter.");
    expect(await logged()).toEqual([expect.stringMatching(/^backup.download footnote-/)]);
  });
});
