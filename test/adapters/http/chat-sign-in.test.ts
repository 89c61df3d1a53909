import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { operator } from "../../../adapters/cli/operator.ts";
import { createAdapters } from "../../../adapters/cli/platforms.ts";
import { listActions } from "../../../src/access/audit.ts";
import { callerOf } from "../../../src/access/caller.ts";
import { setRole } from "../../../src/access/grants.ts";
import { createBot } from "../../../src/bot/bot.ts";
import { openAnswer } from "../../../src/bot/callers/open-answer.ts";
import { signedIn } from "../../../src/bot/callers/signed-in.ts";
import type { Adapter } from "../../../src/bot/platform.ts";
import { listDocuments } from "../../../src/ingest/documents.ts";
import { queryOne, sql } from "../../../src/store/database.ts";
import { fakeDiscord } from "../../fakes/discord/fake-discord.ts";
import { KIND } from "../../fakes/discord/world.ts";
import type { Invocation } from "../../fakes/fake-chat.ts";
import { fakeSlack } from "../../fakes/slack/fake-slack.ts";
import { supabaseAuth } from "../../fakes/supabase-auth.ts";
import { testApp } from "../../support/app.ts";
import { cookieJar, testHttp } from "../../support/http.ts";

const MERGER = { name: "merger.md", content: "# Merger\n\nThe merger closes in Zanzibar on 4 May." };
const QUESTION = "Where does the merger close?";
const PAST_A_MEMBERS_CACHE_MS = 61_000;

const [slack, discord, supabase] = await Promise.all([fakeSlack(), fakeDiscord(), supabaseAuth()]);
const app = await testApp({ ...slack.env, ...discord.env, KB_PUBLIC_URL: "http://kb.example" }, discord.settings);
// Set afterwards, or the original files would go to a Storage that this fake doesn't have.
Object.assign(app.config.store, { supabaseUrl: supabase.url });
Object.assign(app.config.secrets, { supabase: supabase.secretKey });
app.config.access.signInWith = ["slack", "discord"];
const adapters: Adapter[] = await createAdapters(app.config, app.log);
const platforms = adapters.map(({ platform }) => platform);
const bot = createBot(app, adapters);
const { hono } = testHttp(app, adapters);

beforeAll(() => bot.start());
afterEach(() => expect([...slack.violations, ...discord.violations]).toEqual([]));
afterAll(async () => {
  await bot.stop();
  await Promise.all([app.close(), slack.close(), discord.close(), supabase.close()]);
});

const settled = () =>
  vi.waitUntil(async () => (await app.db.query(sql`select from footnote.chat_events where not done`)).length === 0, {
    timeout: 90_000,
    interval: 20,
  });

const callerIn = async ({ cookies }: ReturnType<typeof cookieJar>) =>
  (await signedIn(app, platforms, cookies.get("footnote_session") ?? ""))?.caller;

describe.each([
  { name: "slack", provider: "slack_oidc", chat: slack },
  { name: "discord", provider: "discord", chat: discord },
])("on $name", ({ name, provider, chat }) => {
  const lobby = chat.addChannel({ shared: true });

  async function command(user: string, commandName: string, more: Partial<Invocation> = {}) {
    await chat.command({ user, channel: lobby, name: commandName, ...more });
    await settled();
    return chat.whispers(user).at(-1);
  }

  async function login(user: string) {
    const browser = cookieJar(hono);
    await browser.visit((await command(user, "login"))?.links[0] ?? "", "POST");
    return browser;
  }

  async function signInAs(accessToken: string, browser = cookieJar(hono)) {
    const authorize = (await browser.visit(`/sign-in/with/${name}`)).headers.get("location") ?? "";
    expect(new URL(authorize).searchParams.get("provider")).toBe(provider);
    return { browser, back: supabase.consent(authorize, accessToken) };
  }

  it("gives a private link that carries the person's id and role", async () => {
    for (const role of ["guest", "member", "admin"] as const) {
      const user = chat.addPerson(role);
      const audience = { clearance: role === "guest" ? "public" : "team" };
      expect(await callerIn(await login(user))).toMatchObject({ id: `${name}:@${user}`, role, audience });
      expect(chat.whispers(user)[0]?.links).toEqual([expect.stringContaining("http://kb.example/sign-in/link?code=")]);
    }
    expect(chat.posts(lobby)).toEqual([]);
  });

  it("counts a granted role in the bot and in a running session, and logs what the new admin does", async () => {
    const user = chat.addPerson();
    const browser = await login(user);
    const makeCollection = () => command(user, "collection", { options: { name, visibility: "team" } });
    await setRole(app.db, operator(), user, "admin");
    expect((await callerIn(browser))?.role).toBe("admin");
    expect((await makeCollection())?.text).toContain("is now visible");
    expect((await listActions(app.db, { limit: 1 })).items).toMatchObject([
      { actor: `${name}:@${user}`, action: "collection.save", target: name },
    ]);
    await setRole(app.db, operator(), user, "member");
    expect((await callerIn(browser))?.role).toBe("member");
    expect((await makeCollection())?.text).toContain("Only admins");
  });

  it("signs out someone who has left the team", async () => {
    const user = chat.addPerson("admin");
    const browser = await login(user);
    expect(await callerIn(browser)).toBeDefined();
    await chat.expel(user);
    // Discord doesn't announce it, so it shows once what was known of them has expired.
    if (name === "discord") {
      const now = performance.now.bind(performance);
      const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + PAST_A_MEMBERS_CACHE_MS);
      onTestFinished(() => clock.mockRestore());
      await sleep(5);
    }
    expect(await callerIn(browser)).toBeUndefined();
  });

  it("signs a member in through Supabase Auth, and leaves no session there", async () => {
    const user = chat.addPerson();
    const { browser, back } = await signInAs(chat.accessTokenOf(user));
    expect((await browser.visit(back)).status).toBe(303);
    expect(await callerIn(browser)).toMatchObject({ id: `${name}:@${user}`, role: "member" });
    expect([...supabase.sessions]).toEqual([]);
  });

  it("gives nothing to someone of another workspace or server, or whom the platform doesn't vouch for", async () => {
    for (const token of [chat.accessTokenOf(chat.addForeignChannel().user), "another provider's"]) {
      const { browser, back } = await signInAs(token);
      const response = await browser.visit(back);
      expect([response.status, [...browser.cookies.keys()]]).toEqual([403, []]);
      expect(await response.text()).toContain("workspace or server");
    }
  });

  it("finishes a sign-in only in the browser that began it", async () => {
    const token = chat.accessTokenOf(chat.addPerson());
    const { back } = await signInAs(token);
    for (const other of [cookieJar(hono), (await signInAs(token)).browser]) {
      expect((await other.visit(back)).status).toBe(401);
      expect(await callerIn(other)).toBeUndefined();
    }
  });

  describe("an answer's link", () => {
    const [asker, colleague, outsider] = [chat.addPerson(), chat.addPerson(), chat.addPerson()];
    const [admin, guest] = [chat.addPerson("admin"), chat.addPerson("guest")];
    const board = chat.addChannel({ private: true, members: [asker, colleague] });

    async function answerTo(act: () => Promise<unknown>) {
      await act();
      await settled();
      return (
        await queryOne<{ id: string }>(app.db, sql`select id from footnote.answers order by asked_at desc limit 1`)
      ).id;
    }
    const askIn = (channel: string) =>
      answerTo(() => chat.say({ user: asker, channel, text: QUESTION, mention: true }));

    /** The documents that each person can then open, or the code with which they are refused. */
    const openedBy = (answerId: string, ...users: string[]) =>
      Promise.all(
        users.map(async (user) => {
          const standing = user === admin ? "admin" : user === guest ? "guest" : "member";
          const caller = await callerOf(app, { id: `${name}:@${user}`, name: "", standing });
          return openAnswer(app, platforms, caller, answerId).then(
            async (audience) => (await listDocuments(app.db, audience)).map((document) => document.name).join(),
            (error) => error.code,
          );
        }),
      );

    beforeAll(() => command(asker, "ingest", { channel: board, files: [MERGER] }));

    it("from a private channel opens for its members, with its documents, and not even for an admin besides", async () => {
      const id = await askIn(board);
      expect(await openedBy(id, asker, colleague)).toEqual([MERGER.name, MERGER.name]);
      expect(await openedBy(id, outsider, admin, guest)).toEqual(["not-found", "not-found", "not-found"]);
    });

    it("is posted with each footnote, and leads through sign-in to the quote in its document", async () => {
      const said = await chat.say({ user: asker, channel: board, text: QUESTION, mention: true });
      const link = `http://kb.example/sources/${await answerTo(async () => said)}/1`;
      expect(chat.thread(said).at(-1)?.links).toEqual([link]);
      const browser = cookieJar(hono);
      await browser.visit((await browser.visit(link)).headers.get("location") ?? "");
      const signedIn = await browser.visit((await command(colleague, "login"))?.links[0] ?? "", "POST");
      const page = await browser.visit(signedIn.headers.get("location") ?? "");
      expect(await page.text()).toContain("<mark>The merger closes in Zanzibar on 4 May.</mark>");
      expect((await (await login(outsider)).visit(link)).status).toBe(404);
    });

    it("from an open channel opens for any member, but not for a guest who isn't in it", async () => {
      expect(await openedBy(await askIn(chat.addChannel()), outsider, guest)).toEqual(["", "not-found"]);
    });

    it("from a private reply or a DM opens for the asker alone", async () => {
      const whispered = await answerTo(() =>
        command(asker, "ask", { channel: board, options: { question: QUESTION } }),
      );
      expect(await openedBy(whispered, asker, colleague)).toEqual([MERGER.name, "not-found"]);
      expect(await openedBy(await askIn(chat.directChannel(asker)), asker, admin)).toEqual(["", "not-found"]);
    });
  });
});

it("takes a private thread in Discord to be read by those who were added to it", async () => {
  const [inside, outside] = [discord.addPerson(), discord.addPerson()];
  const thread = discord.addChannel({ type: KIND.privateThread, parent: discord.addChannel() });
  discord.channelOf(thread).joined = [inside];
  const reading = [inside, outside].map((user) => platforms[1]?.canRead(user, thread));
  expect(await Promise.all(reading)).toEqual([true, false]);
});
