import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { invitation, operator, operatorLink } from "../../../adapters/cli/operator.ts";
import { startHttpServer } from "../../../adapters/server/server.ts";
import { listActions } from "../../../src/access/audit.ts";
import { callerOf, type Identity } from "../../../src/access/caller.ts";
import { listGrants, personNamed, setRole } from "../../../src/access/grants.ts";
import { createLink } from "../../../src/access/links.ts";
import { listSessions, revokeSession } from "../../../src/access/sessions.ts";
import { parseConfig } from "../../../src/config/load.ts";
import { forget } from "../../../src/quality/privacy/forget.ts";
import { applyRetention } from "../../../src/quality/privacy/retention.ts";
import { sql } from "../../../src/store/database.ts";
import { testApp } from "../../support/app.ts";
import { cookieJar, testHttp, tokenOf } from "../../support/http.ts";

const app = await testApp({ PORT: "0" });
const { hono } = testHttp(app);
afterAll(() => app.close());

const member = (user: string): Identity => ({ id: `slack:@${user}`, name: `<b>${user}</b>`, standing: "member" });
type Browser = ReturnType<typeof cookieJar>;

async function signIn(identity: Identity, browser = cookieJar(hono)) {
  await browser.visit(await createLink(app, identity), "POST");
  return browser;
}

const isIn = async (browser: Browser) => !(await browser.visit("/")).headers.get("location")?.startsWith("/sign-in");

describe("a one-time link", () => {
  it("outlasts any number of previews, which sign nobody in", async () => {
    const [link, browser] = [await createLink(app, member("UONE")), cookieJar(hono)];
    for (const method of ["HEAD", "GET", "GET"]) expect((await browser.visit(link, method)).status).toBe(200);
    expect(await (await browser.visit(link)).text()).toContain("&lt;b&gt;UONE");
    expect(await isIn(browser)).toBe(false);
    await browser.visit(link, "POST");
    expect(await isIn(browser)).toBe(true);
  });

  it("works once, also for several who try at the same moment", async () => {
    const link = await createLink(app, member("UONE"));
    const tries = await Promise.all([1, 2, 3].map(() => hono.request(link, { method: "POST" })));
    expect(tries.map(({ status }) => status).sort()).toEqual([303, 410, 410]);
  });

  it("expires", async () => {
    const link = await createLink(app, member("UONE"));
    await app.db.query(sql`update footnote.sign_in_links set expires_at = now()`);
    for (const method of ["GET", "POST"]) expect((await hono.request(link, { method })).status).toBe(410);
  });

  it.each([
    ["/knowledge?collection=team", "/knowledge?collection=team"],
    ["//elsewhere.example", "/"],
    ["/\\elsewhere.example", "/"],
    ["/\t/elsewhere.example", "/"],
    ["https://elsewhere.example", "/"],
  ])("leads someone who wanted %j to %s", async (next, destination) => {
    const browser = cookieJar(hono);
    await browser.visit(`/sign-in?${new URLSearchParams({ next })}`);
    const response = await browser.visit(await createLink(app, member("UONE")), "POST");
    expect(response.headers.get("location")).toBe(destination);
  });
});

describe("a session", () => {
  it("is kept in a cookie that no script reads, and that only HTTPS carries where there is HTTPS", async () => {
    const secure = { ...app, config: { ...app.config, http: { ...app.config.http, publicUrl: "https://kb.example" } } };
    const browser = cookieJar(testHttp(secure).hono);
    const { headers } = await browser.visit(await createLink(secure, member("UONE")), "POST");
    expect(headers.get("set-cookie")).toMatch(
      /^__Host-footnote_session=.*Max-Age=604800.*HttpOnly; Secure; SameSite=Lax/,
    );
    expect(headers.has("strict-transport-security")).toBe(true);
    expect(await isIn(browser)).toBe(true);
  });

  it("ends when it expires", async () => {
    const browser = await signIn(member("ULATE"));
    await app.db.query(sql`update footnote.sessions set expires_at = now() where person = 'slack:@ULATE'`);
    expect(await isIn(browser)).toBe(false);
  });

  it("ends on signing out, also for a copy of the cookie", async () => {
    const [browser, copy] = [await signIn(member("UONE")), cookieJar(hono)];
    for (const [name, value] of browser.cookies) copy.cookies.set(name, value);
    expect(await isIn(copy)).toBe(true);
    await browser.visit("/sign-out", "POST");
    expect(await isIn(copy)).toBe(false);
  });

  it("is listed for its owner and for admins, who alone can revoke it", async () => {
    const browser = await signIn(member("UOWNER"));
    const [owner, other] = [await callerOf(app, member("UOWNER")), await callerOf(app, member("UOTHER"))];
    const [session, ...more] = await listSessions(app.db, owner);
    expect([session?.identity.id, more, await listSessions(app.db, other)]).toEqual([owner.id, [], []]);
    await expect(revokeSession(app.db, other, session?.id ?? "")).rejects.toMatchObject({ code: "not-found" });
    await revokeSession(app.db, operator(), session?.id ?? "");
    expect(await isIn(browser)).toBe(false);
  });
});

it("stores no secret of a link, a session or a token", async () => {
  const secrets = [
    new URL(await createLink(app, member("UONE"))).searchParams.get("code"),
    (await signIn(member("UONE"))).cookies.get("footnote_session"),
    await tokenOf(app),
  ];
  const stored = await app.db.query(sql`
    select to_jsonb(l) from footnote.sign_in_links l union all select to_jsonb(s) from footnote.sessions s
    union all select to_jsonb(t) from footnote.tokens t union all select to_jsonb(a) from footnote.audit_log a`);
  expect(secrets.filter((secret) => JSON.stringify(stored).includes(secret ?? ""))).toEqual([]);
});

describe("roles", () => {
  it("are the highest of what is configured and granted, but a guest gets none", async () => {
    const configured = { ...app, config: parseConfig({}, { KB_ADMINS: "UAAA", KB_REVIEWERS: "UBBB,UCCC" }, "/") };
    await setRole(app.db, operator(), "UAAA", "reviewer");
    await setRole(app.db, operator(), "UBBB", "admin");
    const people = [member("UAAA"), member("UBBB"), member("UCCC"), { ...member("UBBB"), standing: "guest" as const }];
    const callers = await Promise.all(people.map((identity) => callerOf(configured, identity)));
    expect(callers.map(({ role }) => role)).toEqual(["admin", "admin", "reviewer", "guest"]);
  });

  it("go to a person named by id, key or mention, and never by name", () => {
    const named = [" U024BE7LH ", "<@U024BE7LH>", "slack:@U024BE7LH", "discord:80351110224678912"].map(personNamed);
    expect(named).toEqual([...Array(3).fill("slack:@U024BE7LH"), "discord:@80351110224678912"]);
    for (const wrong of ["", "Ursula", "slack:123", "token:@1"])
      expect(() => personNamed(wrong)).toThrow("Slack or Discord id");
  });
});

describe("the audit log", () => {
  it("keeps an entry for the retention period, and no longer", async () => {
    await setRole(app.db, operator(), "UOLD", "reviewer");
    await app.db.query(sql`update footnote.audit_log set at = at - interval '366 days'`);
    await setRole(app.db, operator(), "UNEW", "reviewer");
    await applyRetention(app, new Date());
    expect((await listActions(app.db, { limit: 9 })).items).toMatchObject([{ target: "slack:@UNEW" }]);
  });

  it("is paged from the newest, and holds no trace of someone who was forgotten", async () => {
    const browser = await signIn(member("UGONE"));
    await setRole(app.db, operator(), "UGONE", "admin");
    await setRole(app.db, member("UGONE"), "UHEIR", "reviewer");
    const first = await listActions(app.db, { limit: 1 });
    const second = await listActions(app.db, { limit: 1, cursor: first.next ?? "" });
    expect([...first.items, ...second.items].map(({ target }) => target)).toEqual(["slack:@UHEIR", "slack:@UGONE"]);

    await forget(app, "UGONE");
    expect(JSON.stringify([await listActions(app.db, { limit: 100 }), await listGrants(app.db)])).not.toContain(
      "UGONE",
    );
    expect(await isIn(browser)).toBe(false);
  });
});

it("takes only an address with no path as the public URL", () => {
  const read = (KB_PUBLIC_URL: string) => parseConfig({}, { KB_PUBLIC_URL }, "/").http.publicUrl;
  expect(read("https://KB.example/")).toBe("https://kb.example");
  for (const wrong of ["kb.example", "https://example.com/kb"]) expect(() => read(wrong)).toThrow("KB_PUBLIC_URL");
});

it("links from any process to the port on which the console listens", async () => {
  const server = await startHttpServer(app, { isUp: () => true, adapters: [] });
  onTestFinished(server.close);
  const elsewhere = { ...app, config: { ...app.config, http: { ...app.config.http, port: 3000 } } };
  expect((await operatorLink(elsewhere)).startsWith(`${server.url}/sign-in/link?`)).toBe(true);
});

it("prints a link at start-up in a terminal or for a local trial, and never where it would be logged", async () => {
  const { isTTY } = process.stderr;
  onTestFinished(() => void Object.assign(process.stderr, { isTTY }));
  async function printsLink(where: { isTTY: boolean; trial: boolean; host: string }) {
    process.stderr.isTTY = where.isTTY;
    const config = { ...app.config, http: { ...app.config.http, host: where.host } };
    return (await invitation({ ...app, config }, where.trial)).includes("?code=");
  }
  expect(await printsLink({ isTTY: true, trial: false, host: "0.0.0.0" })).toBe(true);
  expect(await printsLink({ isTTY: false, trial: true, host: "127.0.0.1" })).toBe(true);
  expect(await printsLink({ isTTY: false, trial: false, host: "127.0.0.1" })).toBe(false);
  expect(await printsLink({ isTTY: false, trial: true, host: "0.0.0.0" })).toBe(false);
});
