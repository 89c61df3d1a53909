import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type AddressInfo, connect, isIP } from "node:net";
import type { Network } from "../../../src/ingest/sources/web/network.ts";

type Handler = (request: IncomingMessage, response: ServerResponse) => void;

export const PUBLIC_ADDRESS = "93.184.216.34";

export const reply =
  (status: number, headers: Record<string, string> = {}, body: string | Uint8Array = ""): Handler =>
  (_, response) =>
    response.writeHead(status, headers).end(body);

export const page = (text: string) => reply(200, { "content-type": "text/html" }, `<p>${text}</p>`);

export const sitemapXml = (urls: string[], [root, item] = ["urlset", "url"]) =>
  `<?xml version="1.0"?><${root}>${urls.map((url) => `<${item}><loc>${url}</loc></${item}>`).join("")}</${root}>`;

export const sitemap = (...urls: string[]) => reply(200, { "content-type": "application/xml" }, sitemapXml(urls));

/**
 * A whole web on one loopback server. Its network looks nothing up and connects to that server alone,
 * whatever address it is asked for, so not even a broken guard can reach anything else.
 */
export async function startWeb() {
  /** By host and path. Anything else is not found. */
  const routes: Record<string, Handler> = {};
  /** A host that isn't here has a public address. */
  const hosts: Record<string, () => string[]> = {};
  const requests: IncomingMessage[] = [];
  const dialled: string[] = [];
  const server = createServer((request, response) => {
    requests.push(request);
    (routes[`${request.headers.host}${request.url}`] ?? reply(404))(request, response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  const network: Network = {
    resolve: async (host) =>
      (hosts[host]?.() ?? [PUBLIC_ADDRESS]).map((address) => ({ address, family: isIP(address) })),
    connect(addresses) {
      dialled.push(...addresses.map(({ address }) => address));
      return connect(port, "127.0.0.1");
    },
  };
  const close = () => server.close().closeAllConnections();
  return { routes, hosts, requests, dialled, network, port, close };
}

export type Web = Awaited<ReturnType<typeof startWeb>>;
