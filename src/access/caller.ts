import type { App } from "../app.ts";
import { type Audience, OPERATOR } from "./audience.ts";
import { grantedRole } from "./grants.ts";
import type { Role } from "./roles.ts";

/** Who someone is, apart from what they may do, which is worked out anew at each request. */
export interface Identity {
  /** A key such as `slack:@U024BE7LH`: the same in the console as in the chat. */
  id: string;
  name: string;
  /** What their platform says of them. The operator is whoever can run the command line. */
  standing: "operator" | "admin" | "member" | "guest";
}

/** Whoever makes a request outside a chat: a person who has signed in, or a token. */
export interface Caller extends Pick<Identity, "id" | "name"> {
  role: Role;
  /** For a reply that they alone read. */
  audience: Audience;
}

export type CallerDeps = Pick<App, "db" | "config">;

/** The highest of what the platform, the configuration and the console give. A guest is given nothing. */
export async function roleOf({ db, config }: CallerDeps, { id, standing }: Identity): Promise<Role> {
  if (standing !== "member") return standing === "operator" ? "admin" : standing;
  const user = id.slice(id.indexOf(":@") + 2);
  if (config.access.admins.includes(user)) return "admin";
  return (await grantedRole(db, id)) ?? (config.access.reviewers.includes(user) ? "reviewer" : "member");
}

/** A person sees what they would in a DM with the bot, whatever their role: no role opens a private channel. */
export async function callerOf(deps: CallerDeps, identity: Identity): Promise<Caller> {
  const { id, name, standing } = identity;
  const audience: Audience =
    standing === "operator"
      ? OPERATOR
      : { clearance: standing === "guest" ? "public" : "team", places: [id], confinedTo: id };
  return { id, name, role: await roleOf(deps, identity), audience };
}
