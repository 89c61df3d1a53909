import { type APIGuild, PermissionsBitField, type REST, type RESTAPIPartialCurrentUserGuild, Routes } from "discord.js";
import type { Config } from "../../src/config/schema.ts";
import { messageOf } from "../../src/errors.ts";
import type { Diagnosis } from "../../src/runtime/diagnosis.ts";
import { plural } from "../../src/text/clean.ts";
import { type Application, createClient, identify, inviteLink, PERMISSIONS } from "./api.ts";

export const INTENT_ADDS =
  "follow-ups without a mention, reading and saving whole threads, and answering unmentioned questions";
export const ENABLE_INTENT = "Switch on Message Content Intent on the application's Bot page";

export async function diagnose(config: Config): Promise<Diagnosis[]> {
  const client = createClient(config);
  const name = "Discord token";
  try {
    const application = await identify(client.rest);
    const joined = (await client.rest.get(Routes.userGuilds())) as RESTAPIPartialCurrentUserGuild[];
    const allowed = joined.filter(({ id }) => config.discord.guildIds.includes(id));
    return [
      { name, state: "ok", detail: `accepted, for the application ${application.name}` },
      { name: "Discord invite", state: "ok", detail: inviteLink(application) },
      ...config.discord.guildIds.map((id) => diagnoseGuild(id, joined, application)),
      diagnoseIntent(application, config.discord.messageContent),
      ...(await diagnoseRoles(client.rest, allowed, config.discord)),
    ];
  } catch (error) {
    return [{ name, state: "failed", detail: messageOf(error), fix: "Check DISCORD_TOKEN in .env, and the network." }];
  } finally {
    await client.destroy();
  }
}

function diagnoseGuild(id: string, joined: RESTAPIPartialCurrentUserGuild[], application: Application): Diagnosis {
  const name = "Discord server";
  const guild = joined.find((candidate) => candidate.id === id);
  if (!guild) {
    const others = joined.map((other) => `${other.name} (${other.id})`).join(", ");
    const detail = `the bot is not in ${id}${others && `, but in ${others}`}`;
    return { name, state: "failed", detail, fix: `Check DISCORD_GUILD_IDS, or open ${inviteLink(application)}` };
  }
  const missing = new PermissionsBitField(BigInt(guild.permissions)).missing(PERMISSIONS);
  if (missing.length === 0) return { name, state: "ok", detail: `${guild.name}, with every permission` };
  const detail = `${guild.name}, without ${missing.join(", ").replace(/(?<=[a-z])(?=[A-Z])/g, " ")}`;
  return { name, state: "warning", detail, fix: "Grant them to the bot's role, or in the channels that it serves." };
}

function diagnoseIntent({ mayReadContent }: Application, wanted: boolean | undefined): Diagnosis {
  const name = "Discord intent";
  const off = `Message Content is off, so the bot reads only mentions, DMs and commands. The intent adds ${INTENT_ADDS}`;
  if (wanted === false) return { name, state: "ok", detail: off };
  if (mayReadContent) return { name, state: "ok", detail: `Message Content is on, for ${INTENT_ADDS}` };
  if (!wanted) return { name, state: "warning", detail: off, fix: `${ENABLE_INTENT}, if you want those.` };
  const detail = "discord.messageContent asks for an intent that the application lacks";
  return { name, state: "failed", detail, fix: `${ENABLE_INTENT}, or remove the setting.` };
}

/** A mistyped id would make members of the guests, or guests of the members. */
async function diagnoseRoles(rest: REST, guilds: { id: string }[], settings: Config["discord"]): Promise<Diagnosis[]> {
  const lists = [
    { name: "Discord guests", setting: "guestRoleIds", ids: settings.guestRoleIds },
    { name: "Discord members", setting: "memberRoleIds", ids: settings.memberRoleIds },
  ].filter(({ ids }) => ids.length > 0);
  if (lists.length === 0) return [];
  const roles = await Promise.all(
    guilds.map(({ id }) => rest.get(Routes.guildRoles(id)) as Promise<APIGuild["roles"]>),
  );
  return lists.map(({ name, setting, ids }) => {
    const unknown = ids.filter((id) => !roles.flat().some((role) => role.id === id));
    if (unknown.length === 0) return { name, state: "ok", detail: `${plural(ids.length, "role")} found` };
    const detail = `no allowed server has a role with the id ${unknown.join(" or ")}`;
    return { name, state: "failed", detail, fix: `Copy each id from Server Settings, Roles, into discord.${setting}.` };
  });
}
