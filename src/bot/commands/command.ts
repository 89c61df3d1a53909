import type { Role } from "../../access/roles.ts";
import type { Card } from "../cards/card.ts";
import type { Context } from "../context.ts";
import type { CommandEvent } from "../events.ts";

export interface Option {
  name: string;
  /** At most 100 characters, for Discord. */
  description: string;
  required?: boolean;
  choices?: string[];
}

/** A `/kb` command. Its reply is private. */
export interface Command {
  name: string;
  /** At most 100 characters, for Discord. */
  description: string;
  /** Required ones first. Where a command is typed as text, the first one needs no name. */
  options: Option[];
  takesFiles?: boolean;
  /** The least role for which help lists it, and that may run it. */
  role: Role;
  /** Gives its reply, or nothing if it has replied by itself. */
  run(event: CommandEvent, context: Context): Promise<Card | undefined>;
}
