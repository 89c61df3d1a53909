// Buttons, and the forms that some of them open.
import {
  type APIActionRowComponent,
  type APIButtonComponent,
  type APIComponentInLabel,
  type APIModalInteractionResponseCallbackData,
  type APIModalSubmission,
  ButtonStyle,
  ComponentType,
  TextInputStyle,
} from "discord.js";
import { type Field, type Form, LONGEST_FIELD } from "../../src/bot/actions/action.ts";
import type { Button } from "../../src/bot/cards/card.ts";
import type { ActionEvent } from "../../src/bot/events.ts";

// Discord's limit.
const BUTTONS_A_ROW = 5;

/** A button's id holds all that its press means, so it works for as long as its message stands. */
export function buttonRows(buttons: Button[]): APIActionRowComponent<APIButtonComponent>[] {
  return Array.from({ length: Math.ceil(buttons.length / BUTTONS_A_ROW) }, (_, row) => ({
    type: ComponentType.ActionRow,
    components: buttons.slice(row * BUTTONS_A_ROW, (row + 1) * BUTTONS_A_ROW).map(({ action, label, subject }) => ({
      type: ComponentType.Button,
      style: ButtonStyle.Secondary,
      label,
      custom_id: `${action}:${subject}`,
    })),
  }));
}

export function readButton(customId: string): Omit<Button, "label"> {
  const [action = "", ...subject] = customId.split(":");
  return { action, subject: subject.join(":") };
}

/** It takes the id of its button. */
export function formModal({ title, fields }: Form, customId: string): APIModalInteractionResponseCallbackData {
  return {
    custom_id: customId,
    title,
    components: fields.map((field) => ({ type: ComponentType.Label, label: field.label, component: inputFor(field) })),
  };
}

function inputFor(field: Field): APIComponentInLabel {
  const { name: custom_id, required = false } = field;
  if (field.kind === "text") {
    const style = TextInputStyle.Paragraph;
    return { type: ComponentType.TextInput, custom_id, required, style, max_length: LONGEST_FIELD };
  }
  const { kind, choices: options } = field;
  const range = { min_values: required ? 1 : 0, max_values: kind === "one-of" ? 1 : options.length };
  return { type: ComponentType.StringSelect, custom_id, required, options, ...range };
}

export function readForm({ components }: APIModalSubmission): ActionEvent["values"] {
  const inputs = components.flatMap((label) => (label.type === ComponentType.Label ? label.component : []));
  return Object.fromEntries(
    inputs.map((input) => [
      input.custom_id,
      "values" in input ? input.values : input.value ? [String(input.value)] : [],
    ]),
  );
}
