import type { Role } from "../../access/roles.ts";
import type { Card } from "../cards/card.ts";
import type { Context } from "../context.ts";
import type { ActionEvent } from "../events.ts";

/** The limits below are the stricter of the platforms'. */
export type Field = {
  name: string;
  /** At most 45 characters. */
  label: string;
  required?: boolean;
} & ({ kind: "text" } | { kind: "one-of" | "any-of"; choices: { value: string; label: string }[] });

/** A platform must show a form at once, before the bot can look anything up. So a form is the same for everyone. */
export interface Form {
  /** At most 24 characters. */
  title: string;
  /** At most 5, with at most 10 choices each. */
  fields: Field[];
}

/** The most that a text field takes. */
export const LONGEST_FIELD = 3_000;

/** What a button does. With a form, the button opens that, and the action runs when it is submitted. */
export interface Action {
  /** At most 20 letters and dashes. Buttons that were posted long ago carry it, so it is never changed. */
  name: string;
  role: Role;
  form?: Form;
  /** Gives what to tell the person in private, if anything. */
  run(event: ActionEvent, context: Context): Promise<Card | undefined>;
}
