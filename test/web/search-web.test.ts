import type { ServerResponse } from "node:http";
import { expect, it } from "vitest";
import { parseConfig } from "../../src/config/load.ts";
import { searchWeb } from "../../src/web/search-web.ts";
import { webServer } from "../fakes/web-server.ts";

const web = webServer();

function search(question = "What is the four-day week?") {
  const config = parseConfig({ web: web.settings() }, {}, "/");
  return searchWeb(question, { ...config, secrets: { semanticScholar: "s2-key" } });
}

it("sends key words, says who is asking, and gives the key to Semantic Scholar alone", async () => {
  await search();
  const [wikipedia, scholar] = web.requests.toSorted((a, b) => b.url.pathname.localeCompare(a.url.pathname));
  expect([wikipedia.url.searchParams.get("q"), scholar.url.searchParams.get("query")]).toEqual([
    "four day week",
    "four day week",
  ]);
  expect(wikipedia.headers["user-agent"]).toMatch(/^footnote-kb\/\d.* \(it@example.com\)$/);
  expect([wikipedia.headers["x-api-key"], scholar.headers["x-api-key"]]).toEqual([undefined, "s2-key"]);
});

it("gives plain text, and skips papers with no abstract or no web address", async () => {
  web.pages({ key: "C#_(x)", title: "C# (x)", excerpt: 'A <span class="searchmatch">week</span> &amp; more' });
  web.papers(
    { title: "Kept", url: "https://papers.example/1", abstract: "It works.", year: 2024 },
    { title: "No abstract", url: "https://papers.example/2", abstract: null },
    { title: "No address", url: "javascript:alert(1)", abstract: "Hm." },
  );
  expect(await search()).toEqual({
    results: [
      {
        service: "Wikipedia",
        title: "C# (x)",
        url: `${web.settings().wikipediaUrl}/wiki/C%23_(x)`,
        text: "A week & more",
      },
      { service: "Semantic Scholar", title: "Kept", url: "https://papers.example/1", text: "It works.", date: "2024" },
    ],
    failures: [],
  });
});

it.each<[string, (response: ServerResponse) => unknown]>([
  ["an error", (response) => response.writeHead(500).end()],
  ["a page that isn't JSON", (response) => response.end("<html>")],
  ["JSON of another shape", (response) => response.end('{"pages": 1, "data": 1}')],
  ["a redirect", (response) => response.writeHead(302, { location: "/elsewhere" }).end()],
  ["a huge reply", (response) => response.end(JSON.stringify({ pages: [], filler: "x".repeat(2 ** 21) }))],
  ["a dropped connection", (response) => response.destroy()],
  ["silence", () => {}],
])("names the services that answer with %s, and doesn't throw", async (_, handler) => {
  web.respond(handler);
  const { results, failures } = await search();
  expect([results, failures.map(({ service }) => service), web.requests.length]).toEqual([
    [],
    ["Wikipedia", "Semantic Scholar"],
    2,
  ]);
});

it("leaves a service alone once it has asked for a pause", async () => {
  web.respond((response) => response.writeHead(429, { "retry-after": "60" }).end());
  await search();
  expect((await search()).failures[0].reason).toBe("it has asked for a pause");
  expect(web.requests).toHaveLength(2);
});
