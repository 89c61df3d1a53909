import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { announceConsole, listeningUrl } from "../../src/access/public-url.ts";
import type { App } from "../../src/app.ts";
import { KbError, messageOf } from "../../src/errors.ts";
import type { HttpOptions } from "../http/health.ts";
import { createHttpApp } from "./app.ts";

export interface HttpServer {
  url: string;
  close(): Promise<void>;
}

// Far above any event that a platform sends.
const LARGEST_EVENT_BYTES = 2 ** 21;

export async function startHttpServer(app: App, options: HttpOptions): Promise<HttpServer> {
  const { isUp, adapters } = options;
  const hono = createHttpApp(app, options);
  const fallback = getRequestListener(hono.fetch, { overrideGlobalObjects: false });
  // Platforms check signatures, so they read the raw request themselves.
  const mounted = new Map(adapters.flatMap((adapter) => Object.entries(adapter.routes ?? {})));

  const underWay = new Set<Promise<unknown>>();

  const server = createServer((request, response) => {
    const over: Promise<unknown> = new Promise((resolve) => response.on("close", resolve)).then(() =>
      underWay.delete(over),
    );
    underWay.add(over);
    const route = request.method === "POST" ? mounted.get(request.url?.split("?")[0] ?? "") : undefined;
    if (!route) return void fallback(request, response);
    if (Number(request.headers["content-length"]) > LARGEST_EVENT_BYTES) return void response.writeHead(413).end();
    if (!isUp()) return void response.writeHead(503).end();
    route(request, response);
    // A body of undeclared length is cut off where it passes the limit.
    const start = request.socket.bytesRead;
    request.on("data", () => request.socket.bytesRead - start > LARGEST_EVENT_BYTES && request.destroy());
  });
  const { host, port } = app.config.http;
  await once(server.listen(port, host), "listening").catch((error) => {
    throw new KbError("config", `The HTTP server can't listen (${messageOf(error)}). Set another HOST or PORT.`);
  });
  // Port 0 takes any that is free, and links need to know which.
  app.config.http.port = (server.address() as AddressInfo).port;
  if (app.config.serve.role !== "worker") await announceConsole(app);
  return {
    url: listeningUrl(app.config.http),
    async close() {
      const closed = once(server.close(), "close");
      while (underWay.size > 0) await Promise.all(underWay);
      // Browsers and proxies open connections ahead of need, and Node would wait for those without end.
      server.closeAllConnections();
      await closed;
    },
  };
}
