import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { OPERATOR } from "../../../src/access/audience.ts";
import { callerOf } from "../../../src/access/caller.ts";
import { syncSourceAs } from "../../../src/bot/callers/sources.ts";
import { listDocuments, removeDocument } from "../../../src/ingest/documents.ts";
import { addSource, addWebSource } from "../../../src/ingest/sources/add.ts";
import { filePages } from "../../../src/ingest/sources/git.ts";
import { withLease } from "../../../src/ingest/sources/lease.ts";
import { locate, type SourceChoices } from "../../../src/ingest/sources/locate.ts";
import { listSources } from "../../../src/ingest/sources/registry.ts";
import { startSourceSync } from "../../../src/ingest/sources/schedule.ts";
import type { SourceDeps, SyncResult } from "../../../src/ingest/sources/source.ts";
import { removeSource, syncSource } from "../../../src/ingest/sources/sync.ts";
import { ModelError } from "../../../src/models/language/language-model.ts";
import { type Database, sql } from "../../../src/store/database.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { folderWith } from "../../support/folders.ts";
import { FORMS, freshStore } from "../../support/servers.ts";
import { page, reply, sitemap, sitemapXml, startWeb, type Web } from "./web.ts";

const TEAM = { collection: "team" };
const statuses = (results: SyncResult[]) =>
  Object.fromEntries(results.map((result) => [result.document, result.error?.code ?? result.status]));

describe.each(FORMS)("on the %s store", (form) => {
  let app: TestApp;
  let web: Web;
  let deps: SourceDeps;
  beforeAll(async () => {
    [app, web] = await Promise.all([testApp(await freshStore(form), { sources: { syncMinutes: 0.005 } }), startWeb()]);
    deps = { ...app, network: web.network };
  });
  afterAll(async () => {
    await app.close();
    web.close();
  });
  beforeEach(async () => {
    for (const source of await sources()) await removeSource(source, deps);
    for (const document of await documents()) await removeDocument(document, app);
    for (const route of Object.keys(web.routes)) delete web.routes[route];
  });

  const sources = () => listSources(app.db, OPERATOR);
  const documents = () => listDocuments(app.db, OPERATOR);
  const names = async () => (await documents()).map(({ name }) => name);
  const add = async (location: string, choices: SourceChoices = {}) =>
    statuses(await addSource(await locate(location, choices, deps), TEAM, deps));
  const sync = async (which = 0) => statuses(await syncSource((await sources())[which], deps));

  describe("a page", () => {
    test("is cited with a link that holds no credentials, and follows its changes", async () => {
      const route = "a.test/leave?lang=en&access_token=hush";
      web.routes[route] = page("Parental leave lasts 16 weeks.");
      expect(statuses(await addWebSource(`http://ana:hush@${route}#top`, TEAM, deps))).toEqual({
        "a.test/leave?lang=en.html": "added",
      });
      web.routes[route] = page("Parental leave lasts 20 weeks.");
      expect(Object.values(await sync())).toEqual(["updated"]);
      expect((await app.ask("How many weeks does parental leave last?")).outcome).toMatchObject({
        citations: [{ quote: "Parental leave lasts 20 weeks.", url: "http://a.test/leave?lang=en" }],
      });
    });

    test("is not downloaded again while its ETag stands", async () => {
      web.routes["a.test/"] = (request, response) =>
        reply(
          request.headers["if-none-match"] === '"1"' ? 304 : 200,
          { etag: '"1"', "content-type": "text/html" },
          "Hello",
        )(request, response);
      await add("http://a.test");
      expect(await sync()).toEqual({ "a.test/index.html": "unchanged" });
      expect(web.requests.at(-1)?.headers["if-none-match"]).toBe('"1"');
    });

    test("outlasts failures, goes when it is gone, and returns when it is back", async () => {
      const notes = reply(200, { "content-type": "text/plain" }, "# Notes\n\nText");
      web.routes["a.test/notes.md"] = notes;
      await add("http://a.test/notes.md");
      for (const failure of [
        reply(503),
        reply(403),
        reply(429),
        page("Down for repairs"),
        (request) => request.destroy(),
      ]) {
        web.routes["a.test/notes.md"] = failure;
        expect(await sync()).toEqual({ "a.test/notes.md": "fetch" });
      }
      expect(await sources()).toMatchObject([{ documents: 1, error: expect.stringContaining("can't be fetched") }]);
      web.routes["a.test/notes.md"] = reply(410);
      expect(await sync()).toEqual({ "a.test/notes.md": "removed" });
      web.routes["a.test/notes.md"] = notes;
      expect(await sync()).toEqual({ "a.test/notes.md": "added" });
    });

    test("is read by the kind and the charset that its server names", async () => {
      web.routes["a.test/get?id=1"] = reply(
        200,
        { "content-disposition": 'attachment; filename="staff.csv"' },
        "name,age\nAna,31\nBo,45\n",
      );
      web.routes["a.test/ru"] = reply(
        200,
        { "content-type": "text/plain; charset=koi8-r" },
        Buffer.from("efd4d0d5d3cb", "hex"),
      );
      expect(await addWebSource("http://a.test/get?id=1", TEAM, deps)).toMatchObject([
        { tables: [expect.any(String)] },
      ]);
      await add("http://a.test/ru");
      const { sha256 } = (await documents())[1];
      expect(Buffer.from((await app.originals.get(sha256)) ?? []).toString()).toBe("Отпуск");
    });

    test("from a chat is never a path, a repository or a private host, and leaves no source behind", async () => {
      web.routes["a.test/logo"] = reply(200, { "content-type": "image/png" }, "PNG");
      web.routes["a.test/app"] = page("");
      const folder = folderWith({ "a.md": "Secret" });
      const given = [
        folder,
        `file://${folder}/a.md`,
        "git@a.test:x.git",
        "http://10.0.0.5/",
        "http://a.test/none",
        "http://a.test/logo",
        "http://a.test/app",
      ];
      const codes = [];
      for (const address of given) codes.push(...Object.values(statuses(await addWebSource(address, TEAM, deps))));
      expect(codes).toEqual(["usage", "usage", "usage", "forbidden", "fetch", "unsupported", "no-text"]);
      expect(await sources()).toEqual([]);
    });

    test("belongs to the member who added it", async () => {
      web.routes["a.test/x"] = page("Text");
      const by = async (addedBy: string) =>
        Object.values(statuses(await addWebSource("http://a.test/x", { ...TEAM, addedBy, ownOnly: true }, deps)));
      expect([await by("ana"), await by("bo"), await by("ana")]).toEqual([["added"], ["forbidden"], ["unchanged"]]);
      expect(await documents()).toMatchObject([{ addedBy: "ana" }]);
    });
  });

  describe("a sitemap", () => {
    const index = reply(
      200,
      {},
      sitemapXml(["http://a.test/1.xml", "http://a.test/2.xml.gz", "http://a.test/map"], ["sitemapindex", "sitemap"]),
    );
    beforeEach(async () => {
      Object.assign(web.routes, {
        "a.test/map": index,
        "a.test/1.xml": sitemap("http://a.test/one", "<![CDATA[http://a.test/two]]>", "http://b.test/other"),
        "a.test/2.xml.gz": reply(200, {}, gzipSync(sitemapXml(["http://a.test/three?a=1&amp;b=2"]))),
        "a.test/one": page("One"),
        "a.test/two": page("Two"),
        "a.test/three?a=1&b=2": page("Three"),
      });
      await add("http://a.test/map");
    });
    const ALL = ["a.test/one.html", "a.test/three?a=1&b=2.html", "a.test/two.html"];

    test("brings the pages of its own site, through indexes and gzip, and drops those it no longer lists", async () => {
      expect(await names()).toEqual(ALL);
      expect(web.requests.filter(({ headers }) => headers.host === "b.test")).toEqual([]);
      web.routes["a.test/1.xml"] = sitemap("http://a.test/one");
      expect(await sync()).toEqual({ [ALL[0]]: "unchanged", [ALL[1]]: "unchanged", [ALL[2]]: "removed" });
    });

    test.each([
      ["it is not found", { "a.test/map": reply(404) }],
      ["it is an error page", { "a.test/map": page("Back soon") }],
      ["it is empty", { "a.test/map": sitemap() }],
      ["a part of it fails", { "a.test/1.xml": reply(500) }],
      [
        "a part of it is cut short",
        { "a.test/1.xml": reply(200, {}, "<urlset><url><loc>http://a.test/one</loc></url>") },
      ],
      ["it is too long", { "a.test/map": sitemap(...Array.from({ length: 5001 }, (_, i) => `http://a.test/${i}`)) }],
      [
        "every page is missing at once",
        { "a.test/one": reply(404), "a.test/two": reply(404), "a.test/three?a=1&b=2": reply(404) },
      ],
    ])("loses nothing, and says why, when %s", async (_, routes) => {
      Object.assign(web.routes, routes);
      await sync().catch(() => {});
      expect(await names()).toEqual(ALL);
      expect((await sources())[0].error).toContain("a.test");
    });

    test("is refused to a member when it is long, before any page is fetched", async () => {
      web.routes["a.test/long"] = sitemap(...Array.from({ length: 201 }, (_, i) => `http://a.test/long/${i}`));
      const results = await addWebSource("http://a.test/long", { ...TEAM, addedBy: "U1", ownOnly: true }, deps);
      expect(results).toMatchObject([{ error: { code: "too-large", message: expect.stringContaining("201 pages") } }]);
      expect(await sources()).toHaveLength(1);
    });

    test("of a member is not synced once it has grown long, until an admin adds it too", async () => {
      const addAs = (addedBy: string, ownOnly: boolean) =>
        addWebSource("http://a.test/mine", { ...TEAM, addedBy, ownOnly }, deps);
      const elsewhere = Array.from({ length: 200 }, (_, i) => `http://b.test/${i}`);
      Object.assign(web.routes, { "a.test/mine": sitemap("http://a.test/own"), "a.test/own": page("Own") });
      await addAs("member", true);
      web.routes["a.test/mine"] = sitemap("http://a.test/own", ...elsewhere);
      await expect(sync(1)).rejects.toThrow("201 pages");

      // The page of a part that fails stays, so it counts.
      web.routes["a.test/mine"] = index;
      Object.assign(web.routes, { "a.test/map": reply(500), "a.test/1.xml": sitemap(...elsewhere.slice(1)) });
      await expect(sync(1)).rejects.toThrow("201 pages");

      web.routes["a.test/mine"] = sitemap("http://a.test/own", ...elsewhere);
      await addAs("admin", false);
      await addAs("member", true);
      expect(await sync(1)).toMatchObject({ "a.test/own.html": "unchanged" });
    });

    test("keeps a page that another source also names", async () => {
      expect(await add("http://a.test/one")).toEqual({ "a.test/one.html": "skipped" });
      expect(await sources()).toMatchObject([{ name: "a.test/map", documents: 3 }]);
    });
  });

  describe("a folder", () => {
    let folder: string;
    beforeEach(async () => {
      folder = folderWith({ "a.md": "Alpha", "sub/b c.md": "Beta", "logo.png": "" });
      await add(folder, { name: "docs", linkBase: "https://ana:hush@wiki.test/docs/" });
    });

    test("follows what is added, changed and deleted, and keeps the last good version of a file", async () => {
      expect((await documents())[1].url).toBe("https://wiki.test/docs/sub/b%20c.md");
      writeFileSync(join(folder, "a.md"), "");
      writeFileSync(join(folder, "new.md"), "New");
      rmSync(join(folder, "sub"), { recursive: true });
      expect(await sync()).toEqual({ "docs/a.md": "no-text", "docs/new.md": "added", "docs/sub/b c.md": "removed" });
      expect(await names()).toEqual(["docs/a.md", "docs/new.md"]);
      writeFileSync(join(folder, "a.md"), "Alpha again");
      expect(await sync()).toEqual({ "docs/a.md": "updated", "docs/new.md": "unchanged" });
    });

    test("loses nothing while it, or a folder in it, is out of reach", async () => {
      rmSync(join(folder, "sub"), { recursive: true });
      symlinkSync(join(folder, "unmounted"), join(folder, "sub"));
      expect(await sync()).toEqual({ "docs/a.md": "unchanged", "docs/sub": "not-found" });
      for (const name of ["a.md", "sub", "logo.png"]) rmSync(join(folder, name));
      await expect(sync()).rejects.toThrow("is empty");
      renameSync(folder, `${folder}-away`);
      await expect(sync()).rejects.toThrow("There is no folder");
      expect(await names()).toEqual(["docs/a.md", "docs/sub/b c.md"]);
    });

    test("doesn't bring back a document that was removed by hand, until it is added again", async () => {
      await removeDocument((await documents())[0], app);
      rmSync(join(folder, "a.md"));
      await sync();
      writeFileSync(join(folder, "a.md"), "Alpha, changed");
      expect(await sync()).toMatchObject({ "docs/a.md": "skipped" });
      expect(await sources()).toMatchObject([{ documents: 1, removedByHand: 1 }]);
      expect(await add(folder, { name: "docs" })).toMatchObject({ "docs/a.md": "added" });
    });

    test("never replaces or removes a document that was added by hand", async () => {
      await app.add("docs/a.md", "Mine");
      await app.add("docs/new.md", "Mine too");
      writeFileSync(join(folder, "new.md"), "Theirs");
      expect(await sync()).toMatchObject({ "docs/a.md": "skipped", "docs/new.md": "skipped" });
      await removeSource((await sources())[0], deps);
      expect(await names()).toEqual(["docs/a.md", "docs/new.md"]);
    });

    test("keeps its name and its documents from another source", async () => {
      const other = folderWith({ "b c.md": "Other", "d.md": "Delta" });
      await expect(add(other, { name: "docs" })).rejects.toMatchObject({ code: "duplicate" });
      expect(await add(other, { name: "docs/sub" })).toEqual({
        "docs/sub/b c.md": "skipped",
        "docs/sub/d.md": "added",
      });
      await removeSource((await sources())[1], deps);
      expect(await names()).toEqual(["docs/a.md", "docs/sub/b c.md"]);
    });

    test("is synced by one process at a time", async () => {
      await withLease(app.db, (await sources())[0], () => expect(sync()).rejects.toMatchObject({ code: "busy" }));
      expect(await sync()).toMatchObject({ "docs/a.md": "unchanged" });
    });

    test("is left to the process that took over, by one that was too slow", async () => {
      const lease = () => app.db.query(sql`select leased_until from footnote.sources`);
      vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
      onTestFinished(() => void vi.useRealTimers());
      const [source] = await sources();
      const stall = new AbortController();
      const slow = withLease(app.db, source, async (lost) => {
        await app.db.query(sql`update footnote.sources set leased_until = now() - interval '1 second'`);
        stall.abort();
        await once(lost, "abort");
        lost.throwIfAborted();
      });
      await once(stall.signal, "abort");
      vi.advanceTimersByTime(1);
      await withLease(app.db, source, async () => {
        const before = await lease();
        // The slow one's renewal is the earlier of the two.
        vi.advanceTimersToNextTimer();
        await expect(slow).rejects.toMatchObject({ code: "busy" });
        expect(await lease()).toEqual(before);
      });
    });

    test("is kept when the schedule begins its first sync before whoever added it does", async () => {
      const query: Database["query"] = async (statement) => {
        const rows = await app.db.query(statement);
        if (statement.text.includes("insert into footnote.sources"))
          await app.db.query(sql`update footnote.sources set leased_until = now() + '1 hour' where name = 'new'`);
        return rows;
      };
      const wanted = await locate(folder, { name: "new" }, deps);
      await expect(addSource(wanted, TEAM, { ...deps, db: { ...app.db, query } })).rejects.toThrow("being synced");
      await app.db.query(sql`update footnote.sources set leased_until = null`);
      expect(await sources()).toMatchObject([{ name: "docs" }, { name: "new" }]);
    });

    test("tells an admin who syncs it nothing of the server's paths", async () => {
      symlinkSync(join(folder, "unmounted"), join(folder, "drive"));
      const admin = await callerOf(app, { id: "slack:@U1", name: "Ana", standing: "admin" });
      const results = await syncSourceAs(app, admin, (await sources())[0].id);
      expect(results).toContainEqual(expect.objectContaining({ document: "docs/drive", status: "failed" }));
      expect(JSON.stringify(results)).not.toContain(folder);
    });
  });

  describe("a git repository", () => {
    function repository(files: Record<string, string>) {
      const folder = folderWith(files);
      const git = (...args: string[]) =>
        execFileSync("git", ["-c", "user.name=T", "-c", "user.email=t@a.test", "-c", "commit.gpgsign=false", ...args], {
          cwd: folder,
        });
      git("init", "--quiet", "--initial-branch=main");
      const commit = () => git("add", "-A") && git("commit", "--quiet", "-m", "Change");
      return { folder, git, commit };
    }

    test("follows the commits of one folder on one branch, and never a link", async () => {
      const { folder, git, commit } = repository({ "README.md": "Top", "docs/a.md": "Alpha", "docs/Отчёт.md": "Бета" });
      symlinkSync(join(folderWith({ "secret.md": "Secret" }), "secret.md"), join(folder, "docs/link.md"));
      commit();
      git("checkout", "--quiet", "-b", "live");
      expect(await add(folder, { name: "repo", branch: "live", path: "./docs/" })).toEqual({
        "repo/a.md": "added",
        "repo/Отчёт.md": "added",
      });
      git("mv", "docs/a.md", "docs/b.md");
      commit();
      git("checkout", "--quiet", "main");
      expect(await sync()).toEqual({ "repo/a.md": "removed", "repo/b.md": "added", "repo/Отчёт.md": "unchanged" });
      renameSync(folder, `${folder}-away`);
      await expect(sync()).rejects.toMatchObject({ code: "fetch" });
      expect(await names()).toHaveLength(2);
    });

    test("has its unchanged files linked anew when it is added with another link base", async () => {
      const { folder, commit } = repository({ "a.md": "Alpha" });
      commit();
      for (const linkBase of ["https://old.test", "https://new.test"]) await add(folder, { git: true, linkBase });
      expect(await documents()).toMatchObject([{ url: "https://new.test/a.md" }]);
    });

    test("is never given an option or a transport as its address or branch", async () => {
      const mark = join(folderWith(), "ran");
      for (const location of [`--upload-pack=touch ${mark}`, `ext::touch ${mark}`, "fd::0", "ssh://-V/x", "git@-V:x"]) {
        await expect(addSource({ name: "x", kind: "git", location }, TEAM, deps)).rejects.toMatchObject({
          code: "usage",
        });
      }
      await expect(add(folderWith(), { branch: `--upload-pack=touch ${mark}` })).rejects.toMatchObject({
        code: "usage",
      });
      expect(existsSync(mark)).toBe(false);
    });

    test("sends its credentials in a header, and keeps them out of messages", async () => {
      await expect(add(`http://ana:hush@127.0.0.1:${web.port}/x.git`)).rejects.toThrow(/^(?!.*hush).*not found/s);
      expect(web.requests.at(-1)?.headers.authorization).toBe(`Basic ${btoa("ana:hush")}`);
    });
  });

  test("the schedule syncs what is due, past a source that fails, and with the model that it is rationed", async () => {
    const [broken, folder] = [folderWith({ "a.md": "Alpha" }), folderWith({ "b.md": "Beta" })];
    await add(broken, { name: "broken" });
    await add(folder, { name: "docs" });
    rmSync(broken, { recursive: true });
    renameSync(join(folder, "b.md"), join(folder, "c.md"));
    writeFileSync(join(folder, "d.csv"), "Van,Mileage\nBlue,100\nRed,200");
    const llm = { id: "rationed", generate: vi.fn().mockRejectedValue(new ModelError("unavailable", "Spent.")) };
    await startSourceSync(deps, { ration: async (own) => ({ ...own, models: { ...own.models, llm } }) });
    await vi.waitFor(async () => expect(await names()).toEqual(["broken/a.md", "docs/c.md", "docs/d.csv"]), {
      timeout: 30_000,
      interval: 200,
    });
    expect(llm.generate).toHaveBeenCalled();
  });
});

test.each([
  ["https://ana:hush@github.com/acme/docs.git", undefined, "https://github.com/acme/docs/blob/HEAD"],
  ["git@gitlab.com:acme/team/docs.git", "release/2", "https://gitlab.com/acme/team/docs/-/blob/release/2"],
  ["ssh://git@github.acme.test:2222/acme/docs", "main", "https://github.acme.test/acme/docs/blob/main"],
  ["https://code.acme.test/docs.git", "main", undefined],
])("the files of %s are linked where its host shows them", (location, branch, expected) => {
  expect(filePages({ location, branch })).toBe(expected);
});
