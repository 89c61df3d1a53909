import { once } from "node:events";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { OPERATOR } from "../../src/access/audience.ts";
import { audienceOfReach, reachOf } from "../../src/access/reach.ts";
import { DEFAULT_SCOPES } from "../../src/access/scopes.ts";
import type { App } from "../../src/app.ts";
import { openWhileUsed } from "../../src/runtime/open-while-used.ts";
import { type Connection, createMcpServer } from "./server.ts";

const ID = "mcp:@stdio";
// A client keeps this process for hours, and kb serve can't start while another holds the embedded database.
const IDLE_MS = 20_000;

/** Serves until the client closes standard input. It sees what a token for these collections would. */
export async function serveOnStdio(open: () => Promise<App>, collections: string[]): Promise<void> {
  const apps = openWhileUsed(open, IDLE_MS);
  const use: Connection["use"] = (work) =>
    apps.use(async (app) => {
      const audience = await audienceOfReach(app.db, ID, await reachOf(app.db, OPERATOR, collections));
      return work({ app, caller: { id: ID, name: "MCP", role: "member", audience } });
    });
  try {
    // So that a mistyped name is told at once.
    if (collections.length > 0) await use(async () => {});
    const server = serveStdio(() => createMcpServer({ scopes: DEFAULT_SCOPES, use }));
    await once(process.stdin, "end");
    await server.close();
  } finally {
    await apps.close();
  }
}
