import { KbError } from "../errors.ts";

/** Each may do what those before it may. Guests ask and vote; members also add files and remove their own. */
export const ROLES = ["guest", "member", "reviewer", "admin"] as const;

export type Role = (typeof ROLES)[number];

export function isAtLeast(role: Role, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

export function requireRole(role: Role, needed: Role, action: string): void {
  if (!isAtLeast(role, needed))
    throw new KbError("forbidden", `Only ${needed === "member" ? "team member" : needed}s can ${action}.`);
}
