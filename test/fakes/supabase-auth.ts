// Supabase Auth's documented replies, for a sign-in with a provider by the PKCE flow.
import { createHash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";

const SECRET_KEY = "sb_secret_of_the_fake";

export async function supabaseAuth() {
  const flows = new Map<string, { challenge: string | null; providerToken: string }>();
  /** Supabase's own sessions that have not been ended. */
  const sessions = new Set<string>();

  const hono = new Hono()
    .basePath("/auth/v1")
    .use(async (c, next) =>
      c.req.header("apikey") === SECRET_KEY ? next() : c.json({ message: "Invalid API key" }, 401),
    )
    .post("/token", async (c) => {
      const { auth_code, code_verifier = "" } = await c.req.json();
      const flow = c.req.query("grant_type") === "pkce" ? flows.get(auth_code) : undefined;
      if (!flow) return c.json({ code: "flow_state_not_found", message: "no valid flow state found" }, 404);
      if (createHash("sha256").update(code_verifier).digest("base64url") !== flow.challenge) {
        return c.json({ code: "bad_code_verifier", message: "code challenge does not match" }, 400);
      }
      flows.delete(auth_code);
      const access_token = randomUUID();
      sessions.add(`Bearer ${access_token}`);
      const tokens = { access_token, refresh_token: randomUUID(), provider_token: flow.providerToken };
      return c.json({ ...tokens, token_type: "bearer", expires_in: 3600, user: { id: randomUUID() } });
    })
    .post("/logout", (c) => c.body(null, sessions.delete(c.req.header("authorization") ?? "") ? 204 : 403));

  const server = createServer(getRequestListener(hono.fetch, { overrideGlobalObjects: false })).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    url,
    secretKey: SECRET_KEY,
    sessions,
    /** Plays a person who is sent to `authorizeUrl` and agrees at the provider. Gives where they are sent back to. */
    consent(authorizeUrl: string, providerToken: string) {
      const { origin, pathname, searchParams } = new URL(authorizeUrl);
      if (origin + pathname !== `${url}/auth/v1/authorize`) throw new Error(`${authorizeUrl} is not Supabase Auth.`);
      const code = randomUUID();
      flows.set(code, { challenge: searchParams.get("code_challenge"), providerToken });
      return `${searchParams.get("redirect_to")}?code=${code}`;
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
