import { createHmac, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text as readBody } from "node:stream/consumers";
import { WebSocketServer } from "ws";
import { Refusal, webApi } from "./web-api.ts";
import { TOKENS, type Workspace } from "./workspace.ts";

// Slack's limits a minute; posts count by channel. The minute here is short, so that a suite need not wait out real ones.
const A_MINUTE: Record<string, number> = {
  "chat.postMessage": 60,
  "chat.update": 50,
  "conversations.info": 50,
  "conversations.replies": 50,
  "reactions.add": 50,
  "users.info": 100,
  "users.list": 20,
  "views.open": 100,
};
const MINUTE_MS = 2_000;

export type Envelope = "events_api" | "slash_commands" | "interactive";

/** Slack's side of the wire: the Web API, files, response URLs, and delivery by socket or by signed request. */
export async function slackServer(workspace: Workspace) {
  const api = webApi(workspace);
  const recentCalls = new Map<string, number[]>();
  const faults = {
    rateLimited: 0,
    stall: undefined as { arrives: boolean; came(): void } | undefined,
    /** The next message to a response URL arrives, and is never answered. */
    stallResponse: undefined as (() => void) | undefined,
    /** Methods that are answered with 503. */
    down: new Set<string>(),
  };
  const calls: string[] = [];

  function isOverLimit(method: string, channel = "") {
    if (method === "chat.postMessage" && faults.rateLimited > 0) return faults.rateLimited-- > 0;
    const key = method === "chat.postMessage" ? `${method} ${channel}` : method;
    const recent = (recentCalls.get(key) ?? []).filter((at) => at > Date.now() - MINUTE_MS);
    recentCalls.set(key, [...recent, Date.now()]);
    return recent.length >= (A_MINUTE[method] ?? Number.POSITIVE_INFINITY);
  }

  async function serve(request: IncomingMessage, response: ServerResponse) {
    const [, area, name = ""] = request.url?.split("/") ?? [];
    const body = await readBody(request);
    const token = request.headers.authorization?.replace("Bearer ", "");
    const json = (value: object, status = 200) =>
      response
        .writeHead(status, { "content-type": "application/json", "x-oauth-scopes": workspace.scopes.join(",") })
        .end(JSON.stringify(value));
    try {
      calls.push(name);
      if (faults.down.has(name)) return response.writeHead(503).end();
      if (area === "respond" && faults.stallResponse) {
        api.respond(name, JSON.parse(body));
        faults.stallResponse();
        faults.stallResponse = undefined;
        return;
      }
      if (area === "respond") return json({ ok: true, ...(api.respond(name, JSON.parse(body)) ?? {}) });
      if (area === "upload") return response.writeHead(body.includes("PNG") ? 200 : 400).end();
      if (area === "files") {
        const allowed = token === TOKENS.bot && workspace.scopes.includes("files:read");
        if (!allowed)
          return response.writeHead(200, { "content-type": "text/html" }).end("<html><h1>Sign in to Slack</h1></html>");
        return response.writeHead(200, { "content-disposition": "attachment" }).end(workspace.files.get(name)?.content);
      }
      const params = Object.fromEntries(new URLSearchParams(body));
      if (isOverLimit(name, params.channel)) return response.writeHead(429, { "retry-after": "1" }).end();
      const stall = name === "chat.postMessage" && faults.stall;
      if (!stall) return json({ ok: true, ...api.call(name, token, params) });
      faults.stall = undefined;
      if (stall.arrives) api.call(name, token, params);
      stall.came();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      json({ ok: false, error: error.message }, area === "respond" ? 404 : 200);
    }
  }

  const http = createServer(serve).listen(0, "127.0.0.1");
  await once(http, "listening");
  workspace.url = `http://127.0.0.1:${(http.address() as AddressInfo).port}`;
  const sockets = new WebSocketServer({ server: http });
  const awaited = new Map<string, () => void>();
  sockets.on("connection", (socket) => {
    socket.on("error", () => {});
    socket.on("message", (data) => awaited.get(JSON.parse(String(data)).envelope_id)?.());
    socket.send(JSON.stringify({ type: "hello" }));
  });

  return {
    faults,
    calls,
    connections: () => sockets.clients.size,
    /** Resolves when the envelope is acknowledged. */
    async bySocket(type: Envelope, payload: object) {
      const socket = [...sockets.clients].at(-1);
      if (!socket) throw new Error("The bot is not connected.");
      const envelope_id = randomUUID();
      const acknowledged = new Promise<void>((resolve) => awaited.set(envelope_id, resolve));
      socket.send(JSON.stringify({ type, envelope_id, payload }));
      await acknowledged;
    },
    async dropConnection() {
      const reconnected = once(sockets, "connection");
      for (const socket of sockets.clients) socket.terminate();
      await reconnected;
    },
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      http.closeAllConnections();
      await once(http.close(), "close");
    },
  };
}

export function signedRequest(
  url: string,
  type: Envelope,
  payload: object,
  { secret = TOKENS.signingSecret, ageSeconds = 0 } = {},
) {
  const fields = type === "interactive" ? { payload: JSON.stringify(payload) } : (payload as Record<string, string>);
  const body = type === "events_api" ? JSON.stringify(payload) : String(new URLSearchParams(fields));
  const timestamp = String(Math.floor(Date.now() / 1000) - ageSeconds);
  const headers = {
    "content-type": type === "events_api" ? "application/json" : "application/x-www-form-urlencoded",
    "x-slack-request-timestamp": timestamp,
    "x-slack-signature": `v0=${createHmac("sha256", secret).update(`v0:${timestamp}:${body}`).digest("hex")}`,
  };
  return fetch(`${url}/slack/events`, { method: "POST", headers, body });
}
