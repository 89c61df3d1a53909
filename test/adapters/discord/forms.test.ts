import { describe, expect, it } from "vitest";
import { buttonRows, formModal, readButton, readForm } from "../../../adapters/discord/forms.ts";
import type { Form } from "../../../src/bot/actions/action.ts";
import { filledIn } from "../../fakes/discord/acts.ts";
import { editedMessage, interactionResponse, RESPONSE } from "../../fakes/discord/rules.ts";

const choices = ["a", "b", "c"].map((value) => ({ value, label: value.toUpperCase() }));
const FORM: Form = {
  title: "What was wrong?",
  fields: [
    { name: "one", label: "One", kind: "one-of", choices, required: true },
    { name: "any", label: "Any", kind: "any-of", choices },
    { name: "typed", label: "Typed", kind: "text" },
    { name: "blank", label: "Blank", kind: "text" },
  ],
};

describe("buttons and forms on Discord", () => {
  it("carry the longest action and subject, in rows that Discord takes", () => {
    const buttons = [..."abcdefg"].map((letter) => ({
      action: letter.repeat(20),
      subject: "1:".repeat(32),
      label: letter,
    }));
    const rows = editedMessage.parse({ components: buttonRows(buttons) }).components ?? [];
    const shown = rows.flatMap(({ components }) => components);
    expect(shown.map(({ custom_id, label }) => ({ ...readButton(custom_id), label }))).toEqual(buttons);
  });

  it("give back what was typed and chosen, and nothing for a field left blank", () => {
    const { data } = interactionResponse.parse({ type: RESPONSE.modal, data: formModal(FORM, "down:1") });
    const submission = filledIn(data, { one: "b", any: ["a", "c"], typed: "It is\nout of date." });
    expect(readForm(submission)).toEqual({ one: ["b"], any: ["a", "c"], typed: ["It is\nout of date."], blank: [] });
  });
});
