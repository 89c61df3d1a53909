// The search of Wikipedia, Semantic Scholar and Google Fact Check on a loopback port, new for each test.
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { afterEach, beforeEach } from "vitest";

export function webServer() {
  const requests: { url: URL; headers: IncomingHttpHeaders }[] = [];
  let bodies: Record<string, object>;
  let instead: ((response: ServerResponse) => unknown) | undefined;
  let server: Server;
  const origin = () => `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  beforeEach(async () => {
    requests.length = 0;
    instead = undefined;
    bodies = {
      "/w/rest.php/v1/search/page": { pages: [] },
      "/graph/v1/paper/search": { total: 0, offset: 0 },
      "/v1alpha1/claims:search": {},
    };
    server = createServer(({ url: path = "", headers }, response) => {
      const url = new URL(path, origin());
      requests.push({ url, headers });
      if (instead) instead(response);
      else response.writeHead(bodies[url.pathname] ? 200 : 404).end(JSON.stringify(bodies[url.pathname]));
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
  });
  afterEach(async () => {
    server.closeAllConnections();
    await once(server.close(), "close");
  });

  return {
    requests,
    settings: () => ({
      wikipediaUrl: origin(),
      semanticScholarUrl: origin(),
      factCheckUrl: origin(),
      contact: "it@example.com",
    }),
    pages: (...pages: object[]) => Object.assign(bodies, { "/w/rest.php/v1/search/page": { pages } }),
    papers: (...data: object[]) => Object.assign(bodies, { "/graph/v1/paper/search": { total: data.length, data } }),
    factChecks: (...claims: object[]) => Object.assign(bodies, { "/v1alpha1/claims:search": { claims } }),
    respond(handler: (response: ServerResponse) => unknown) {
      instead = handler;
    },
  };
}
