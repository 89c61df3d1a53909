// What someone added is theirs to change, and an admin's.
import { recordAction } from "../../access/audit.ts";
import type { Caller } from "../../access/caller.ts";
import { listCollections } from "../../access/collections.ts";
import { KbError } from "../../errors.ts";
import type { Queryable } from "../../store/database.ts";

interface Added {
  id: number;
  name: string;
  collection: string;
  addedBy: string | null;
}

export const mayChange = ({ id, role }: Caller, { addedBy }: Pick<Added, "addedBy">): boolean =>
  role === "admin" || addedBy === id;

export function requireOwner(caller: Caller, added: Added, noun: string, verb: string): void {
  if (!mayChange(caller, added))
    throw new KbError("forbidden", `Only an admin, or the person who added a ${noun}, can ${verb}.`);
}

/** Logs what an admin did. What a member does to their own is no admin action. */
export async function recordChange(
  db: Queryable,
  caller: Caller,
  action: `${string}.${string}`,
  { id, name, collection }: Omit<Added, "addedBy">,
): Promise<void> {
  if (caller.role !== "admin") return;
  // Every admin reads the log, and the name of a private channel's file is that channel's.
  const shared = await listCollections(db, { clearance: "team", places: [], collections: [collection] });
  await recordAction(db, caller, action, shared.length > 0 ? name : `${action.split(".")[0]} ${id}`);
}
