// What people do on the loopback Discord, as the events that the bot is sent.
import { vi } from "vitest";
import type { Invocation } from "../fake-chat.ts";
import { announce } from "./channel-routes.ts";
import { INTENT } from "./gateway.ts";
import { channelPayload, messagePayload, originPayload, userPayload } from "./payloads.ts";
import type { Modal } from "./rules.ts";
import type { DiscordServer } from "./server.ts";
import { type Channel, type Guild, INTERACTION, type Interaction, MAY, type Message, type World } from "./world.ts";

const WAIT = { timeout: 60_000, interval: 5 };
const TEXT_INPUT = 4;
const [SLASH, MESSAGE_MENU] = [1, 3];
const [SUBCOMMAND, STRING, ATTACHMENT] = [1, 3, 11];
const IN_DMS = 1;
const PROMPT_MS = 1_500;

export function filledIn({ custom_id, components }: Modal, entered: Record<string, string | string[]>) {
  const labels = components.map(({ type, component: input }) => {
    const given = [entered[input.custom_id] ?? []].flat();
    if (input.required && given.length === 0) throw new Error(`The field ${input.custom_id} is required.`);
    const state =
      input.type === TEXT_INPUT
        ? { value: given[0] ?? "" }
        : {
            values: given
              .filter((value) => input.options.some((option) => option.value === value))
              .slice(0, input.max_values),
          };
    return { type, component: { type: input.type, custom_id: input.custom_id, ...state } };
  });
  return { custom_id, components: labels };
}

export function discordActs(world: World, { gateway, calls }: DiscordServer, home: Guild) {
  /**
   * Nobody acknowledges a gateway event. But the bot takes the events of a server, or of a DM, in turn. So once it
   * has asked about a reaction from an unknown place or person, it has dealt with all that came before.
   */
  async function taken(channel: Channel) {
    const [unknown, from] = [world.nextId(), calls.length];
    const where = channel.guild ? { guild_id: home.id, channel_id: unknown } : { channel_id: channel.id };
    const reaction = { ...where, user_id: unknown, message_id: unknown, emoji: { id: null, name: "👍" } };
    gateway.dispatch("MESSAGE_REACTION_REMOVE", reaction);
    await vi.waitUntil(() => calls.slice(from).some(({ path }) => path.endsWith(unknown)), WAIT);
  }

  /** Returns at once. */
  function interact(user: string, channel: Channel, type: number, data: object, source?: Message) {
    const id = world.nextId();
    const interaction: Interaction = { id, token: `token-${id}`, user, channel, at: Date.now(), type, source };
    world.interactions.set(interaction.token, interaction);
    gateway.dispatch("INTERACTION_CREATE", {
      id,
      token: interaction.token,
      application_id: world.bot,
      version: 1,
      type,
      data,
      channel: channelPayload(world, channel),
      ...(channel.guild ? originPayload(world, channel, user) : { user: userPayload(world, user) }),
      app_permissions: "0",
      entitlements: [],
      authorizing_integration_owners: {},
      message: source && messagePayload(world, source, true),
    });
    return interaction;
  }

  async function answered(interaction: Interaction) {
    const { user, channel } = interaction;
    if (channel.guild ? channel.guild !== home : !home.members.has(user)) return taken(channel);
    const at = await vi.waitUntil(() => interaction.acknowledgedAt, WAIT);
    // A late acknowledgement may have gone ahead of the record, so only the reply is proof of that.
    if (at - interaction.at < PROMPT_MS) return;
    await vi.waitUntil(() => interaction.replied ?? interaction.modal ?? interaction.expired, WAIT);
  }

  /** People can only choose what is registered. Another server is given the same, as if by an earlier run. */
  function registered({ guild }: Channel, type: number) {
    const offered = world.commands.get(guild ? home.id : "global") ?? [];
    const command = offered.find((one) => one.type === type && (guild || (one.contexts?.includes(IN_DMS) ?? true)));
    if (!command) throw new Error("No such command is registered here.");
    return command;
  }

  function slash(channel: Channel, { user, name, options = {}, files = [] }: Omit<Invocation, "channel">) {
    const kb = registered(channel, SLASH);
    const offered = kb.options?.find((subcommand) => subcommand.name === name)?.options;
    const slots = offered?.filter(({ type }) => type === ATTACHMENT) ?? [];
    const unknown = Object.keys(options).find((given) => !offered?.some((option) => option.name === given));
    if (unknown || files.length > slots.length)
      throw new Error(`/kb ${name} has no option ${unknown ?? "for a file"}.`);
    const uploads = files.map((file) => world.upload(file));
    const given = [
      ...Object.entries(options).map(([option, value]) => ({ type: STRING, name: option, value })),
      ...uploads.map(({ id }, i) => ({ type: ATTACHMENT, name: slots[i]?.name, value: id })),
    ];
    return interact(user, channel, INTERACTION.command, {
      id: "1",
      type: SLASH,
      name: kb.name,
      options: [{ type: SUBCOMMAND, name, options: given }],
      resolved: { attachments: Object.fromEntries(uploads.map((upload) => [upload.id, upload])) },
    });
  }

  return {
    taken,
    slash,
    answered,
    deliver(type: "MESSAGE_CREATE" | "MESSAGE_UPDATE", message: Message) {
      announce(world, gateway, type, message);
      return taken(message.channel);
    },
    async click(user: string, message: Message, label: string, entered?: Record<string, string | string[]>) {
      const button = message.components?.flatMap(({ components }) => components).find((one) => one.label === label);
      if (!button) throw new Error(`There is no button ${label}.`);
      const data = { component_type: 2, custom_id: button.custom_id };
      const press = interact(user, message.channel, INTERACTION.button, data, message);
      await answered(press);
      if (!entered) return;
      if (!press.modal) throw new Error(`${label} opens no form.`);
      await answered(interact(user, message.channel, INTERACTION.form, filledIn(press.modal, entered), message));
    },
    /** The chosen message comes whole, with the intent or without. */
    save(user: string, message: Message) {
      const { name } = registered(message.channel, MESSAGE_MENU);
      const resolved = { messages: { [message.id]: messagePayload(world, message, true) } };
      const data = { id: "2", type: MESSAGE_MENU, name, target_id: message.id, resolved };
      return answered(interact(user, message.channel, INTERACTION.command, data));
    },
    react(user: string, { id, channel }: Message, name: string, on: boolean) {
      const { guild_id, member } = originPayload(world, channel, user);
      const data = { user_id: user, channel_id: channel.id, message_id: id, guild_id, emoji: { id: null, name } };
      const intent = channel.guild ? INTENT.reactions : INTENT.dmReactions;
      if (world.may(world.bot, channel, MAY.view)) {
        gateway.dispatch(`MESSAGE_REACTION_${on ? "ADD" : "REMOVE"}`, on ? { ...data, member } : data, intent);
      }
      return taken(channel);
    },
  };
}
