import { join } from "node:path";
import type { Config } from "../../config/schema.ts";
import type { Notices } from "../../runtime/notices.ts";
import type { Database, QueryResult } from "../../store/database.ts";
import { embeddedTableStore } from "./embedded.ts";
import { serverTableStore } from "./server.ts";

export type Run = (text: string, values?: readonly unknown[]) => Promise<QueryResult>;

/** Where the rows of uploaded tables are kept, apart from everything else. Nothing is opened before its first use. */
export interface TableStore {
  /** Runs one of our own statements, as the owner of the tables. */
  write: Run;
  /** Runs statements that are not ours: read-only, with few privileges, and each stopped after `timeoutMs`. */
  read<Result>(timeoutMs: number, work: (run: Run) => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

export function openTableStore(config: Config["store"], db: Database, notices: Notices): TableStore {
  if (config.databaseUrl) return serverTableStore(config.databaseUrl, db);
  // Never resident: if a command opened these tables first, the bot asks through it rather than wait for it to end.
  return embeddedTableStore(join(config.dataDir, "tables"), { notices, resident: false, cacheDir: config.cacheDir });
}
