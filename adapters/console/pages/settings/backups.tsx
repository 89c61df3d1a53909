import { Readable } from "node:stream";
import { Hono } from "hono";
import { backupFor, mayBackUp } from "../../../../src/bot/callers/backup.ts";
import { allow } from "../../../http/guard.ts";
import { asDownload } from "../../download.ts";
import type { ConsoleEnv } from "../../page.ts";
import { Button } from "../../ui/button.tsx";
import { Card } from "../../ui/layout.tsx";
import { Notice } from "../../ui/status.tsx";
import { showTab } from "./frame.tsx";

const PATH = "/settings/backups";

export const backupRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .get("/", allow("admin"), (c) =>
    showTab(
      c,
      PATH,
      <>
        <Card
          title="Back up"
          description="One file with every document, table, answer and review. Footnote goes on answering meanwhile."
        >
          {mayBackUp(c.var.caller) ? (
            <form method="post" action={PATH} class="stack">
              <p>It holds what private channels hold too, and it is not encrypted. Keep it somewhere safe.</p>
              <Button look="primary" icon="download">
                Download a backup
              </Button>
            </form>
          ) : (
            <Notice>
              A backup holds what private channels hold, so only whoever runs Footnote can take one: here, after{" "}
              <code>kb login</code>, or with <code>kb backup FILE</code>.
            </Notice>
          )}
        </Card>
        <Card title="Restore" description="Stop Footnote, run this where it is installed, and start it again.">
          <pre>kb restore FILE</pre>
          <p>
            It restores into an empty store. Add <code>--replace</code> to overwrite what is there.
          </p>
        </Card>
      </>,
    ),
  )
  .post("/", allow("admin"), async (c) => {
    const { name, bytes, content } = await backupFor(c.var.app, c.var.caller);
    return c.body(Readable.toWeb(content) as ReadableStream, 200, asDownload(name, bytes));
  });
