import { createReadStream } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { recordAction } from "../../access/audit.ts";
import type { Caller } from "../../access/caller.ts";
import type { App } from "../../app.ts";
import { backUp } from "../../backup/backup.ts";
import { KbError } from "../../errors.ts";

/** A backup holds every collection, and no role opens a private channel. */
export const mayBackUp = ({ audience }: Caller): boolean => audience.clearance === "operator";

/** It is written to a file first, so that a slow reader doesn't hold the database. The file goes when `content` closes. */
export async function backupFor(app: App, caller: Caller): Promise<{ name: string; bytes: number; content: Readable }> {
  if (!mayBackUp(caller))
    throw new KbError("forbidden", "Only whoever runs Footnote can take a backup, with kb backup.");
  const name = `footnote-${new Date().toISOString().slice(0, 10)}.backup`;
  const folder = await mkdtemp(join(tmpdir(), "footnote-backup-"));
  const discard = (): Promise<void> =>
    rm(folder, { recursive: true, force: true }).catch((error) =>
      app.log.warn({ err: error }, "temporary backup not deleted"),
    );
  try {
    const { bytes, documents, answers, warnings } = await backUp(join(folder, name), app);
    await recordAction(app.db, caller, "backup.download", name, { documents, answers, warnings: warnings.length });
    return { name, bytes, content: createReadStream(join(folder, name)).on("close", discard) };
  } catch (error) {
    await discard();
    throw error;
  }
}
