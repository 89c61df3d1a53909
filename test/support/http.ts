import { createHttpApp } from "../../adapters/http/app.ts";
import type { Identity } from "../../src/access/caller.ts";
import { setRole } from "../../src/access/grants.ts";
import type { Role } from "../../src/access/roles.ts";
import { startSession } from "../../src/access/sessions.ts";
import type { App } from "../../src/app.ts";
import type { Adapter } from "../../src/bot/platform.ts";

/** The `Cookie` header of someone who has signed in: `slack:@UMEMBER` for a member, and so on, unless `as` differs. */
export async function cookieOf(app: App, role: Role | "operator", as: Partial<Identity> = {}) {
  const id = role === "operator" ? "cli:@operator" : `slack:@U${role.toUpperCase()}`;
  const identity: Identity = { id, name: `Test ${role}`, standing: role === "reviewer" ? "member" : role, ...as };
  if (role === "reviewer") await setRole(app.db, { id: "cli:@operator", name: "Test operator" }, identity.id, role);
  return `footnote_session=${await startSession(app, identity, "link")}`;
}

/** Every route, with nothing listening: `hono.request("/", { headers: { cookie: await cookie("admin") } })`. */
export function testHttp(app: App, adapters: Adapter[] = []) {
  return {
    hono: createHttpApp(app, { isUp: () => true, adapters }),
    cookie: (role: Role | "operator", as?: Partial<Identity>) => cookieOf(app, role, as),
  };
}
