import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { toParts } from "../../../adapters/slack/blocks.ts";
import { diagnose } from "../../../adapters/slack/diagnose.ts";
import { toPlainText } from "../../../adapters/slack/messages.ts";
import { createAdapter } from "../../../adapters/slack/slack.ts";
import { channelNames } from "../../../src/bot/callers/channel-names.ts";
import { notice } from "../../../src/bot/cards/card.ts";
import { parseConfig } from "../../../src/config/load.ts";
import { createLogger } from "../../../src/runtime/log.ts";
import { fakeSlack } from "../../fakes/slack/fake-slack.ts";

let slack: Awaited<ReturnType<typeof fakeSlack>>;
beforeAll(async () => {
  slack = await fakeSlack();
});
afterAll(() => slack.close());

const configWith = (env = {}) => parseConfig({}, { ...slack.env, ...env }, "/");
const adapterWith = (env = {}) => createAdapter(configWith(env), createLogger("silent"));

describe("Slack's text", () => {
  it.each([
    ["a &lt;b&gt; &amp;amp; c", "a <b> &amp; c"],
    ["see <https://example.com/a_(b)>", "see https://example.com/a_(b)"],
    ["<mailto:a@b.co|a@b.co> and <http://example.com|example.com>", "a@b.co and example.com"],
    ["<https://example.com|the page>", "the page (https://example.com)"],
    ["<#C1|general> <!here> <@U1|ada>", "#general @here <@U1>"],
  ])("reads %s", (slacks, plain) => expect(toPlainText(slacks)).toBe(plain));
});

describe("a gateway, which looks nobody up", () => {
  it("reports each change of someone's standing, and that a channel is shared", async () => {
    const [adapter, heard] = [adapterWith(), [] as object[]];
    await adapter.start(async (event) => void (event.kind === "readers" && heard.push(event)));
    const [id, channel] = [slack.addPerson("admin"), slack.addChannel({ shared: true })];
    for (const is_admin of [false, false, true])
      await slack.emit("user_change", "", { type: "user_change", user: { id, is_admin } });
    for (const text of ["One.", "Two."]) await slack.say({ user: id, channel, text });
    await adapter.stop();
    expect(heard).toEqual([{ kind: "readers" }, { kind: "readers" }, { kind: "readers", channel }]);
  });

  it("reports that an account was deactivated, though its standing is the same", async () => {
    const [adapter, heard] = [adapterWith(), [] as object[]];
    await adapter.start(async (event) => void (event.kind === "readers" && heard.push(event)));
    const id = slack.addPerson();
    for (const deleted of [false, false, true])
      await slack.emit("user_change", "", { type: "user_change", user: { id, deleted } });
    await adapter.stop();
    expect(heard).toEqual([{ kind: "readers" }, { kind: "readers" }]);
  });
});

describe("charts", () => {
  const chartOf = (points: number) => ({
    ...notice("Sales"),
    chart: {
      kind: "line" as const,
      title: "Sales",
      labels: Array.from({ length: points }, (_, i) => `Week ${i}`),
      series: [{ name: "sum", values: Array.from({ length: points }, (_, i) => i) }],
    },
  });

  it.each([
    [20, [true]],
    [21, [false, true]],
  ])("of %i points are drawn by Slack if it can, and else follow as a picture", async (points, shown) => {
    const adapter = adapterWith();
    await adapter.start();
    const { ts: id, channel } = slack.workspace.add({
      channel: slack.addChannel(),
      user: slack.addPerson(),
      text: "?",
    });
    const key = { replyId: "r", part: 0 };
    const posted = await adapter.platform.post({ channel, id }, toParts(chartOf(points))[0], key);
    expect(slack.thread({ channel, id }).map(({ hasChart }) => hasChart)).toEqual(shown);
    await adapter.platform.edit(posted, toParts(notice("No chart now."))[0], key);
    expect(slack.thread({ channel, id })).toMatchObject([{ hasChart: false }]);
    expect(slack.violations).toEqual([]);
  });
});

describe("the adapter", () => {
  it("finds the one guest among many members without asking about each", async () => {
    const adapter = adapterWith();
    await adapter.start();
    const members = Array.from({ length: 60 }, () => slack.addPerson());
    expect(await adapter.platform.room(slack.addChannel({ members }))).toEqual({ kind: "open", outsiders: false });
    expect(slack.workspace.calls).not.toContain("users.info");
    const withGuest = slack.addChannel({ members: [...members, slack.addPerson("guest")] });
    expect(await adapter.platform.room(withGuest)).toEqual({ kind: "open", outsiders: true });
  });

  it("names a channel for the console, and leaves out one that Slack doesn't know", async () => {
    const adapter = adapterWith();
    await adapter.start();
    const id = slack.addChannel();
    const names = await channelNames([adapter.platform], [`slack:${id}`, "slack:CGONE", "discord:1", "console"]);
    expect([...names]).toEqual([[`slack:${id}`, `#channel-${id.toLowerCase()}`]]);
  });

  it("never sends its token to a file's address outside Slack", async () => {
    const elsewhere = await fakeSlack();
    const download = adapterWith().platform.download({
      id: "F1",
      name: "plan.docx",
      url: `${elsewhere.workspace.url}/api/auth.test`,
    });
    await expect(download).rejects.toThrow("plan.docx is kept outside Slack");
    expect(elsewhere.workspace.calls).toEqual([]);
    await elsewhere.close();
  });

  it("asks for the address of a file that came as a stub", async () => {
    const { id = "" } = slack.workspace.upload({ name: "a.txt", content: "Hello" }) ?? {};
    expect(Buffer.from(await adapterWith().platform.download({ id, name: "a.txt" })).toString()).toBe("Hello");
  });

  it.each([
    ["SLACK_BOT_TOKEN", "xoxb-revoked"],
    ["SLACK_APP_TOKEN", "xapp-revoked"],
  ])("names %s when Slack refuses it", async (variable, token) => {
    const starting = adapterWith({ [variable]: token }).start(async () => {});
    await expect(starting).rejects.toMatchObject({ code: "config", message: expect.stringContaining(variable) });
  });

  it("names a missing scope, and doesn't take Slack's sign-in page for the file", async () => {
    expect((await diagnose(configWith())).map(({ state }) => state)).toEqual(["ok", "ok", "ok"]);
    slack.workspace.scopes = slack.workspace.scopes.filter((scope) => scope !== "files:read");
    expect(await diagnose(configWith())).toContainEqual(
      expect.objectContaining({ state: "failed", detail: "missing files:read" }),
    );
    const { id = "", url_private: url } = slack.workspace.upload({ name: "a.html", content: "<p>Hello</p>" }) ?? {};
    await expect(adapterWith().platform.download({ id, name: "a.html", url })).rejects.toThrow("files:read");
    slack.workspace.scopes = slack.workspace.scopes.filter((scope) => scope !== "channels:read");
    await expect(adapterWith().platform.room(slack.addChannel())).rejects.toThrow("kb doctor");
  });
});
