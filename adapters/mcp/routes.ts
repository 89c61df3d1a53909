import { Hono } from "hono";
import { jsonBody } from "../http/api.ts";
import { allowToken, type HttpEnv } from "../http/guard.ts";

/** No state is kept between requests: any process can take the next, and each is checked against its token anew. */
export function mcpRoutes(): Hono<HttpEnv> {
  return new Hono<HttpEnv>().post("/mcp", allowToken(["ask", "search", "tables"]), async (c) => {
    const [{ createMcpHandler }, { createMcpServer }] = await Promise.all([
      import("@modelcontextprotocol/server"),
      import("./server.ts"),
    ]);
    const { app, caller, scopes } = c.var;
    // This refuses a batch, whose many calls would count as one request.
    const parsedBody = await jsonBody(c);
    const handler = createMcpHandler(() => createMcpServer({ scopes, use: (work) => work({ app, caller }) }), {
      maxSubscriptions: 0,
    });
    return handler.fetch(c.req.raw, { parsedBody });
  });
}
