import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import type { App } from "../../src/app.ts";
import type { Adapter } from "../../src/bot/platform.ts";
import { KbError, messageOf } from "../../src/errors.ts";
import { sql } from "../../src/store/database.ts";

export interface HttpOptions {
  /** Whether the bots and the jobs are running. */
  isUp(): boolean;
  adapters: Adapter[];
}

export interface HttpServer {
  url: string;
  close(): Promise<void>;
}

// Far above any event that a platform sends.
const LARGEST_EVENT_BYTES = 2 ** 21;

export async function startHttpServer({ config, db }: App, { isUp, adapters }: HttpOptions): Promise<HttpServer> {
  const hono = new Hono()
    .get("/healthz", (c) => c.json({ ok: true }))
    .get("/readyz", async (c) => {
      const ready =
        isUp() &&
        adapters.every((adapter) => adapter.isConnected()) &&
        (await db.query(sql`select 1`).then(
          () => true,
          () => false,
        ));
      return c.json({ ready }, ready ? 200 : 503);
    })
    .notFound((c) => c.json({ error: { code: "not-found", message: "There is nothing at this path." } }, 404));
  const fallback = getRequestListener(hono.fetch, { overrideGlobalObjects: false });
  // Platforms check signatures, so they read the raw request themselves.
  const mounted = new Map(adapters.flatMap((adapter) => Object.entries(adapter.routes ?? {})));

  const server = createServer((request, response) => {
    const route = request.method === "POST" ? mounted.get(request.url?.split("?")[0] ?? "") : undefined;
    if (!route) return void fallback(request, response);
    if (Number(request.headers["content-length"]) > LARGEST_EVENT_BYTES) return void response.writeHead(413).end();
    if (!isUp()) return void response.writeHead(503).end();
    route(request, response);
    // A body of undeclared length is cut off where it passes the limit.
    const start = request.socket.bytesRead;
    request.on("data", () => request.socket.bytesRead - start > LARGEST_EVENT_BYTES && request.destroy());
  });
  const { host, port } = config.http;
  await once(server.listen(port, host), "listening").catch((error) => {
    throw new KbError("config", `The HTTP server can't listen (${messageOf(error)}). Set another HOST or PORT.`);
  });
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    close: async () => void (await once(server.close(), "close")),
  };
}
