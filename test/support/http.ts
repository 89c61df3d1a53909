import { randomUUID } from "node:crypto";
import { operator } from "../../adapters/cli/operator.ts";
import { createHttpApp } from "../../adapters/server/app.ts";
import type { Identity } from "../../src/access/caller.ts";
import { setRole } from "../../src/access/grants.ts";
import type { Role } from "../../src/access/roles.ts";
import { startSession } from "../../src/access/sessions.ts";
import { createToken, type TokenRequest } from "../../src/access/tokens.ts";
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

/** The secret of a new token. */
export async function tokenOf(app: App, request: Partial<TokenRequest> = {}) {
  return (await createToken(app.db, operator(), { name: randomUUID(), perMinute: 10_000, ...request })).token;
}

/** Keeps cookies between requests, as a browser does. */
export function cookieJar(hono: ReturnType<typeof createHttpApp>) {
  const cookies = new Map<string, string>();
  return {
    cookies,
    async visit(url: string, method = "GET", headers: Record<string, string> = {}) {
      const cookie = [...cookies].map(([name, value]) => `${name}=${value}`).join("; ");
      const response = await hono.request(url, { method, headers: { cookie, ...headers } });
      for (const line of response.headers.getSetCookie()) {
        const [name = "", value = ""] = line.split(/[=;]/);
        if (value) cookies.set(name, value);
        else cookies.delete(name);
      }
      return response;
    },
  };
}
