// What the gateway would keep in the client's cache, fetched instead by a process that has no connection to it.
import { type Client, ClientUser, GatewayDispatchEvents, Routes } from "discord.js";
import type { Receive } from "../../src/bot/events.ts";
import { ignoring, Refusal } from "./api.ts";
import type { Intake } from "./intake.ts";
import { findChannel } from "./places.ts";

export interface Snapshot {
  /** Fetches the servers again if they have changed since, and makes sure that this channel is known. */
  refresh(changes: number, channel?: string): Promise<void>;
}

// For changes that were missed while no process had a connection.
const FRESH_MS = 60_000;

const CHANGES = [
  GatewayDispatchEvents.GuildCreate,
  GatewayDispatchEvents.GuildUpdate,
  GatewayDispatchEvents.GuildDelete,
  GatewayDispatchEvents.GuildRoleCreate,
  GatewayDispatchEvents.GuildRoleUpdate,
  GatewayDispatchEvents.GuildRoleDelete,
  GatewayDispatchEvents.GuildMemberUpdate,
  GatewayDispatchEvents.ChannelCreate,
  GatewayDispatchEvents.ChannelUpdate,
  GatewayDispatchEvents.ChannelDelete,
] as const;

/** Has the process that holds the connection tell the others when their snapshots are stale. */
export function reportChanges(intake: Intake, guildIds: string[], receive: Receive): void {
  for (const type of CHANGES) {
    intake.on(type, async (data) => {
      const guild = "guild_id" in data ? data.guild_id : "id" in data && data.id;
      if (guild && guildIds.includes(guild)) await receive({ kind: "readers" });
    });
  }
}

export function discordSnapshot(client: Client, guildIds: string[], onChange: () => void): Snapshot {
  let latest: { changes: number; at: number; loading: Promise<unknown> } | undefined;

  async function loadGuild(id: string): Promise<void> {
    const guild = await client.guilds
      .fetch({ guild: id, force: true, withCounts: false })
      .catch(ignoring(Refusal.UnknownGuild, Refusal.MissingAccess));
    if (!guild) return void client.guilds.cache.delete(id);
    await Promise.all([guild.channels.fetch(), guild.members.fetchMe({ force: true })]);
  }

  async function load(): Promise<void> {
    // discord.js makes this from the gateway's first event, and offers no other way.
    client.user ??= Reflect.construct(ClientUser, [client, await client.rest.get(Routes.user())]);
    await Promise.all(guildIds.map(loadGuild));
  }

  return {
    async refresh(changes, channel) {
      if (!latest || changes > latest.changes || Date.now() - latest.at > FRESH_MS) {
        onChange();
        // In turn, so that an older reply is never written over a newer one.
        const loading = Promise.allSettled([latest?.loading]).then(load);
        latest = { changes: Math.max(changes, latest?.changes ?? 0), at: Date.now(), loading };
      }
      const used = latest;
      await used.loading.catch((error) => {
        used.at = 0;
        throw error;
      });
      if (channel) await findChannel(client, channel);
    },
  };
}
