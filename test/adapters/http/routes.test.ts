import type { Hono } from "hono";
import { findTargetHandler, isMiddleware } from "hono/utils/handler";
import { afterAll, describe, expect, it } from "vitest";
import { allow, type HttpEnv, ruleOf } from "../../../adapters/http/guard.ts";
import { startHttpServer } from "../../../adapters/server/server.ts";
import { saveCollection } from "../../../src/access/collections.ts";
import { isAtLeast, ROLES, type Role } from "../../../src/access/roles.ts";
import { SCOPE_NAMES, type Scope } from "../../../src/access/scopes.ts";
import { testApp } from "../../support/app.ts";
import { testHttp, tokenOf } from "../../support/http.ts";

/**
 * Who may use what, apart from what the routes say of themselves. The first line that matches counts. A role is the
 * least that a route may ask for, and scopes are all that may open it.
 */
const RULES: [route: RegExp, who: "anyone" | Role | Scope[]][] = [
  [/^GET \/(healthz|readyz|assets\/.+|api\/v1\/openapi\.json)$/, "anyone"],
  [/^GET \/sign-in(\/link|\/with\/:provider|\/callback)?$/, "anyone"],
  [/^POST \/(sign-in\/link|sign-out)$/, "anyone"],
  [/^GET \/$| \/(ask|sources|account)\b/, "guest"],
  [/^POST \/knowledge\/collections/, "admin"],
  [/ \/knowledge\b/, "member"],
  [/ \/(quality|answers|review|evaluations)\b/, "reviewer"],
  [/ \/settings\b/, "admin"],
  [/^POST \/api\/v1\/(ask|check)$/, ["ask"]],
  [/^POST \/api\/v1\/search$|^GET \/api\/v1\/documents$/, ["search"]],
  [/^POST \/api\/v1\/feedback$/, ["feedback"]],
  [/ \/api\/v1\/documents\b/, ["documents:write"]],
  [/^GET \/api\/v1\/answers\b/, ["answers:read"]],
  [/ \/api\/v1\/reviews\b/, ["reviews"]],
  [/^GET \/api\/v1\/evaluations\b/, ["evaluations:read"]],
  [/^GET \/metrics$/, ["metrics"]],
  [/^POST \/mcp$/, ["ask", "search", "tables"]],
];

const app = await testApp({ PORT: "0" });
const { hono, cookie } = testHttp(app);
afterAll(() => app.close());

/** Each route of the app, with the rule that is its first handler, if that is one. */
function routesOf({ routes }: Hono<HttpEnv>) {
  const handlers = routes
    .map(({ method, path, handler }) => ({ method, path, handler: findTargetHandler(handler) }))
    .filter(({ method, handler }) => method !== "ALL" || !isMiddleware(handler));
  return handlers
    .filter(
      ({ method, path }, i) => handlers.findIndex((first) => first.method === method && first.path === path) === i,
    )
    .map(({ method, path, handler }) => {
      const name = `${method} ${path}`;
      return { name, method, path, rule: ruleOf(handler), who: RULES.find(([route]) => route.test(name))?.[1] };
    });
}

const ROUTES = routesOf(hono);
const cookies = Object.fromEntries(
  await Promise.all(ROLES.map(async (role) => [role, { cookie: await cookie(role) }])),
);
const bearing = async (scopes: Scope[]) => ({ authorization: `Bearer ${await tokenOf(app, { scopes })}` });
const everyScope = await bearing(SCOPE_NAMES);

const filled = (path: string, value: string) => path.replace(/:\w+(\{.*?\})?\??|\*/g, value);

/** The status, with a redirect to the sign-in page counted as 401. */
async function statusOf({ method, path }: { method: string; path: string }, headers: Record<string, string> = {}) {
  const response = await hono.request(filled(path, "1"), { method, headers });
  return response.headers.get("location")?.startsWith("/sign-in?") ? 401 : response.status;
}

const unruled = (of: Hono<HttpEnv>) =>
  routesOf(of)
    .filter(({ rule, who }) => !rule || !who)
    .map(({ name }) => name);

it("has a rule on every route, and a line for it in the table above", () => {
  expect(unruled(hono)).toEqual([]);
});

it("would notice a route with no rule, one whose rule comes too late, and one that the table lacks", () => {
  const careless = testHttp(app)
    .hono.get("/settings/bare", (c) => c.text(""))
    .all("/settings/any", (c) => c.text(""))
    .get("/settings/late", (c) => c.text(""), allow("admin"))
    .get("/new", allow("anyone"), (c) => c.text(""));
  expect(unruled(careless)).toEqual(["GET /settings/bare", "ALL /settings/any", "GET /settings/late", "GET /new"]);
});

it.each(ROUTES.filter(({ who }) => who !== "anyone").map((route) => [route.name, route] as const))(
  "%s refuses the anonymous and the under-privileged",
  async (_name, route) => {
    const { who, rule } = route;
    expect(await statusOf(route)).toBe(401);
    expect(await statusOf(route, { cookie: "footnote_session=made-up", authorization: "Bearer kb_made-up" })).toBe(401);
    if (Array.isArray(who)) {
      expect(await statusOf(route, cookies.admin)).toBe(401);
      expect(await statusOf(route, await bearing(SCOPE_NAMES.filter((scope) => !who.includes(scope))))).toBe(403);
      expect([200, 400, 404]).toContain(await statusOf(route, await bearing(who)));
      return;
    }
    expect(await statusOf(route, everyScope)).toBe(401);
    const needed = [who as Role, rule?.kind === "role" ? rule.role : "admin"];
    for (const role of ROLES.filter((held) => needed.some((least) => !isAtLeast(held, least)))) {
      expect(await statusOf(route, cookies[role]), role).toBe(403);
    }
  },
);

it.each(["a%00b", "99999999999999999999", "%ff"])("refuses %s as an id or a name, on every route", async (id) => {
  for (const { name, method, path } of ROUTES.filter((route) => route.path.includes(":"))) {
    const { status } = await hono.request(filled(path, id), { method, headers: { ...cookies.admin, ...everyScope } });
    expect([400, 404, 409], name).toContain(status);
  }
});

it("shows a limited collection, its document and a token for it to the operator, and to no admin", async () => {
  await saveCollection(app.db, { name: "bongo", visibility: "channels", places: ["slack:CBOARD"] });
  await app.add("bongo.md", "The mascot is the bongo.", { collection: "bongo" });
  await tokenOf(app, { collections: ["bongo"] });
  const pages = ROUTES.filter(({ name }) => /^GET \/(ask|knowledge|settings|api)/.test(name));
  const naming = async (headers: Record<string, string>) => {
    const texts = await Promise.all(
      pages.map(async ({ path }) => (await hono.request(filled(path, "1"), { headers })).text()),
    );
    return pages.filter((_page, i) => /bongo/i.test(texts[i] ?? "")).map(({ path }) => path);
  };
  expect(await naming({ ...cookies.admin, ...everyScope })).toEqual([]);
  expect(await naming({ cookie: await cookie("operator") })).toEqual(
    expect.arrayContaining(["/knowledge/documents/:id/original", "/settings/tokens"]),
  );
});

describe("a post from another site", () => {
  const FOREIGN: Record<string, string>[] = [
    { "sec-fetch-site": "cross-site" },
    { "sec-fetch-site": "same-site", origin: "http://localhost:8080" },
    { origin: "http://localhost.elsewhere.example" },
    { origin: "null" },
  ];

  it("is refused on every route, even with an admin's cookie", async () => {
    for (const route of ROUTES.filter(({ method }) => method !== "GET")) {
      for (const from of FOREIGN) expect(await statusOf(route, { ...cookies.admin, ...from }), route.name).toBe(403);
    }
  });

  it("is told from the console's own, over HTTPS and plain HTTP", async () => {
    const own: Record<string, string>[] = [
      { "sec-fetch-site": "same-origin", origin: "https://proxy.example" },
      { origin: "http://localhost" },
    ];
    for (const from of own) expect(await statusOf({ method: "POST", path: "/sign-out" }, from)).toBe(303);
  });
});

it.each(["/sign-in", "/ask", "/api/v1/documents", "/nothing"])(
  "sends %s uncached and under a strict policy",
  async (path) => {
    const { headers } = await hono.request(path, { headers: cookies.admin });
    expect(headers.get("content-security-policy")).toMatch(
      /^default-src 'none'; script-src 'self'; style-src 'self';.*frame-ancestors 'none'/,
    );
    expect(headers.get("content-security-policy")).not.toContain("unsafe");
    expect([headers.get("cache-control"), headers.get("x-content-type-options")]).toEqual(["no-store", "nosniff"]);
  },
);

it("serves only health and metrics on a worker", () => {
  const worker = testHttp({ ...app, config: { ...app.config, serve: { ...app.config.serve, role: "worker" } } });
  expect(routesOf(worker.hono).map(({ path }) => path)).toEqual(["/healthz", "/readyz", "/metrics"]);
});

it("takes requests of undeclared length, and with no body, up to the limit, over a real connection", async ({
  onTestFinished,
}) => {
  const server = await startHttpServer(app, { isUp: () => true, adapters: [] });
  onTestFinished(server.close);
  const headers = everyScope;
  const search = async (question: string) => {
    const body = new Blob([JSON.stringify({ question })]).stream();
    return (await fetch(`${server.url}/api/v1/search`, { method: "POST", headers, body, duplex: "half" })).status;
  };
  expect((await fetch(`${server.url}/api/v1/documents/1`, { method: "DELETE", headers })).status).toBe(404);
  expect([await search("Why?"), await search("x".repeat(2 ** 20))]).toEqual([200, 413]);
});
