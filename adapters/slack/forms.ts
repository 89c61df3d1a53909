import type { types, ViewOutput } from "@slack/bolt";
import { type Field, type Form, LONGEST_FIELD } from "../../src/bot/actions/action.ts";
import type { ActionEvent } from "../../src/bot/events.ts";

export const FORM_MODAL = "form";

/** What the button knew, and the form's submission doesn't. */
export type Press = Pick<ActionEvent, "channel" | "thread" | "handle" | "action" | "subject">;

export const plain = (text: string): types.PlainTextElement => ({ type: "plain_text", text });

export function formModal({ title, fields }: Form, press: Press): types.ModalView {
  return {
    type: "modal",
    callback_id: FORM_MODAL,
    private_metadata: JSON.stringify(press),
    title: plain(title),
    submit: plain("Submit"),
    blocks: fields.map((field) => ({
      type: "input",
      block_id: field.name,
      label: plain(field.label),
      optional: !field.required,
      element: inputFor(field),
    })),
  };
}

function inputFor(field: Field): types.InputBlockElement {
  const action_id = field.name;
  if (field.kind === "text") return { type: "plain_text_input", action_id, multiline: true, max_length: LONGEST_FIELD };
  const options = field.choices.map(({ value, label }) => ({ value, text: plain(label) }));
  return { type: field.kind === "one-of" ? "static_select" : "checkboxes", action_id, options };
}

export function readFormModal({ private_metadata, state }: ViewOutput): Press & Pick<ActionEvent, "values"> {
  const inputs = Object.values(state.values).flatMap((block) => Object.entries(block));
  const values = inputs.map(([name, { value, selected_option, selected_options = [] }]) => [
    name,
    [value, selected_option?.value, ...selected_options.map((option) => option.value)].filter(Boolean),
  ]);
  return { ...JSON.parse(private_metadata), values: Object.fromEntries(values) };
}
