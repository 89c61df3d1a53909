import { describe, expect, it } from "vitest";
import { diagnose } from "../../../adapters/discord/discord.ts";
import { COMMANDS } from "../../../src/bot/commands/commands.ts";
import { guildPayload } from "../../fakes/discord/payloads.ts";
import { INVITED_WITH, MAY } from "../../fakes/discord/world.ts";
import { connected, loopback } from "./connected.ts";

const ignore = async () => {};

describe("starting on Discord", () => {
  it("registers every command in the allowed server, and globally for DMs alone", async () => {
    const { discord } = await connected();
    const { commands } = discord.world;
    expect([...commands.keys()].sort()).toEqual([discord.guild.id, "global"]);
    expect(commands.get("global")).toMatchObject([{ contexts: [1] }, { contexts: [1] }]);
    expect(commands.get(discord.guild.id)).toMatchObject([
      { name: "kb", options: COMMANDS.map(({ name }) => ({ name })) },
      { name: "Save to knowledge base" },
    ]);
  });

  it("registers them in a server that invites the bot later", async () => {
    const { discord, connect } = await loopback();
    discord.world.guilds.shift();
    await connect();
    discord.world.guilds.push(discord.guild);
    discord.server.gateway.dispatch("GUILD_CREATE", guildPayload(discord.world, discord.guild));
    await expect.poll(() => discord.world.commands.has(discord.guild.id)).toBe(true);
  });

  it("registers nothing when it only speaks", async () => {
    const { discord, channel, newAdapter } = await loopback();
    const adapter = newAdapter();
    await adapter.start();
    expect(await adapter.platform.room(channel)).toEqual({ kind: "open", outsiders: false });
    expect(await adapter.platform.channelName(channel)).toBe(discord.world.channels.get(channel)?.name ?? "missing");
    expect(discord.world.commands.size).toBe(0);
  });

  it.each([
    [true, undefined, true],
    [true, false, false],
    [false, undefined, false],
  ])("with the intent granted %s and wanted %s, asks for it: %s", async (contentIntent, messageContent, asks) => {
    const { discord, newAdapter, configWith } = await loopback({ contentIntent });
    await newAdapter(configWith({ messageContent })).start(ignore);
    expect(discord.server.gateway.hasContentIntent()).toBe(asks);
  });

  it("says how to grant an intent that is wanted and refused (close code 4014)", async () => {
    const { newAdapter, configWith } = await loopback({ contentIntent: false });
    await expect(newAdapter(configWith({ messageContent: true })).start(ignore)).rejects.toMatchObject({
      code: "config",
      message: expect.stringContaining("Switch on Message Content Intent"),
    });
  });

  it("says that a token is wrong, as kb doctor does", async () => {
    const { newAdapter, configWith } = await loopback();
    const config = configWith({}, { DISCORD_TOKEN: "wrong" });
    const refused = expect.stringContaining("Discord refused DISCORD_TOKEN");
    await expect(newAdapter(config).start(ignore)).rejects.toMatchObject({ code: "config", message: refused });
    expect(await diagnose(config)).toMatchObject([{ state: "failed", detail: refused }]);
  });
});

describe("kb doctor on Discord", () => {
  it("prints the invite link, with every permission that the bot uses", async () => {
    const { discord, configWith } = await loopback();
    const lines = await diagnose(configWith());
    expect(lines.filter(({ state }) => state !== "ok")).toEqual([]);
    expect(lines.map(({ detail }) => detail)).toContain(
      `https://discord.com/oauth2/authorize?client_id=${discord.world.bot}&scope=bot+applications.commands&permissions=${INVITED_WITH}`,
    );
  });

  it("names a missing permission, a server that the bot is not in, what the intent adds, and an unknown role", async () => {
    const { discord, configWith } = await loopback({ contentIntent: false });
    for (const role of discord.guild.roles) role.permissions &= ~MAY.startThreads;
    const lines = await diagnose(
      configWith({ guestRoleIds: ["7"], memberRoleIds: ["8"] }, { DISCORD_GUILD_IDS: `${discord.guild.id},42` }),
    );
    expect(lines.filter(({ state }) => state !== "ok")).toMatchObject([
      { state: "warning", detail: "Acme, without Create Public Threads" },
      {
        state: "failed",
        detail: expect.stringContaining("not in 42"),
        fix: expect.stringContaining("oauth2/authorize"),
      },
      { state: "warning", detail: expect.stringContaining("adds follow-ups without a mention") },
      { state: "failed", detail: "no allowed server has a role with the id 7" },
      { state: "failed", detail: "no allowed server has a role with the id 8" },
    ]);
  });
});
