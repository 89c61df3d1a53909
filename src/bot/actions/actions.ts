import { requireRole } from "../../access/roles.ts";
import { KbError } from "../../errors.ts";
import type { Card } from "../cards/card.ts";
import type { Context } from "../context.ts";
import type { ActionEvent } from "../events.ts";
import { QUALITY_ACTIONS } from "../quality/quality.ts";
import type { Action, Form } from "./action.ts";
import { againAction } from "./again.ts";
import { askPersonAction } from "./ask-person.ts";

const ACTIONS: Action[] = [askPersonAction, againAction, ...QUALITY_ACTIONS];

const named = (name: string): Action | undefined => ACTIONS.find((action) => action.name === name);

/** The form that a button opens, if it opens one. */
export function formOf(action: string): Form | undefined {
  return named(action)?.form;
}

export function runAction(event: ActionEvent, context: Context): Promise<Card | undefined> {
  const action = named(event.action);
  if (!action) throw new KbError("not-found", "That button no longer does anything.");
  requireRole(context.role, action.role, "do that");
  return action.run(event, context);
}
