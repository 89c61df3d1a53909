// Commands, buttons, forms and the message menu, as neutral events. Each is acknowledged once it is recorded.
import {
  type APIChatInputApplicationCommandInteractionData,
  type APIInteraction,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  type Client,
  GatewayDispatchEvents,
  type Guild,
  InteractionResponseType,
  InteractionType,
} from "discord.js";
import { formOf } from "../../src/bot/actions/actions.ts";
import type { ChatEvent, CommandEvent, Receive } from "../../src/bot/events.ts";
import { formModal, readButton, readForm } from "./forms.ts";
import type { Intake } from "./intake.ts";
import { guildOf, toAttachment, toChatMessage, toPlainText } from "./messages.ts";
import type { People } from "./people.ts";
import { placeOf } from "./places.ts";
import { handleOf, type Whispers } from "./whispers.ts";

export function listenToInteractions(
  intake: Intake,
  client: Client,
  people: People,
  whispers: Whispers,
  receive: Receive,
): void {
  intake.on(GatewayDispatchEvents.InteractionCreate, async (interaction, at) => {
    const { guild_id, member } = interaction;
    const user = member?.user ?? interaction.user;
    if (!user || !(await people.isServed(user.id, guild_id))) return;
    const handle = handleOf(interaction, at);
    const modal = modalFor(interaction);
    if (modal) return whispers.acknowledge(handle, { type: InteractionResponseType.Modal, data: modal });
    const event = toEvent(client, interaction, user.id, at);
    if (!event) return;
    const recording = people.note(guild_id, user, member, receive).then(() => receive(event));
    await whispers.defer(handle, recording);
  });
}

function modalFor({ type, data }: APIInteraction): ReturnType<typeof formModal> | undefined {
  if (type !== InteractionType.MessageComponent) return undefined;
  const form = formOf(readButton(data.custom_id).action);
  return form && formModal(form, data.custom_id);
}

function toEvent(client: Client, interaction: APIInteraction, user: string, at: number): ChatEvent | undefined {
  const { id, channel } = interaction;
  if (!channel) return undefined;
  const place = placeOf({ ...channel, parentId: "parent_id" in channel ? channel.parent_id : undefined });
  const common = { id, user, ...place, handle: handleOf(interaction, at) };

  if (interaction.type === InteractionType.MessageComponent || interaction.type === InteractionType.ModalSubmit) {
    const values = interaction.type === InteractionType.ModalSubmit ? readForm(interaction.data) : {};
    return { kind: "action", ...common, ...readButton(interaction.data.custom_id), values, at };
  }
  if (interaction.type !== InteractionType.ApplicationCommand) return undefined;
  const { data } = interaction;
  if (data.type === ApplicationCommandType.ChatInput) {
    return { kind: "command", ...common, ...readCommand(data, guildOf(client, place.channel)) };
  }
  const message = data.type === ApplicationCommandType.Message ? data.resolved.messages[data.target_id] : undefined;
  return message && { kind: "save", ...common, message: toChatMessage(client, message, place) };
}

function readCommand(
  { options: [subcommand] = [], resolved }: APIChatInputApplicationCommandInteractionData,
  guild: Guild | undefined,
): Pick<CommandEvent, "name" | "options" | "files"> {
  const given = (subcommand?.type === ApplicationCommandOptionType.Subcommand && subcommand.options) || [];
  const texts = given.filter((option) => option.type === ApplicationCommandOptionType.String);
  const files = given.filter((option) => option.type === ApplicationCommandOptionType.Attachment);
  return {
    name: subcommand?.name ?? "help",
    options: Object.fromEntries(texts.map(({ name, value }) => [name, toPlainText(value, guild).trim()])),
    files: files.flatMap(({ value }) => resolved?.attachments?.[value] ?? []).map(toAttachment),
  };
}
