import type { Config } from "./config/schema.ts";
import { secretValues } from "./config/secrets.ts";
import { createModels, type Models } from "./models/models.ts";
import { createSandbox, type Sandbox } from "./readers/sandbox/sandbox.ts";
import { createLogger, type Logger } from "./runtime/log.ts";
import type { Notices } from "./runtime/notices.ts";
import { openStore, type Store } from "./store/store.ts";
import { openTableStore, type TableStore } from "./tables/store/table-store.ts";

/** Every part, chosen and wired. A feature takes the few that it needs, as its own `Deps` type. */
export interface App extends Store {
  config: Config;
  log: Logger;
  notices: Notices;
  models: Models;
  sandbox: Sandbox;
  tables: TableStore;
}

export interface AppOptions {
  notices: Notices;
  /** Set by commands that run until they are stopped, and must own an embedded data folder. */
  resident?: boolean;
}

export async function openApp(config: Config, { notices, resident = false }: AppOptions): Promise<App> {
  // A command shows its own results, so its log holds only what goes wrong.
  const log = createLogger(config.log.level ?? (resident ? "info" : "warn"), { secrets: secretValues(config) });
  const store = await openStore(config, { log, notices, resident });
  const models = createModels(config, notices);
  const sandbox = createSandbox(config.files);
  const tables = openTableStore(config.store, store.db, notices);
  return {
    ...store,
    config,
    log,
    notices,
    models,
    sandbox,
    tables,
    async close() {
      // Running jobs finish first, and may need everything else.
      await store.jobs.close();
      models.close();
      sandbox.close();
      await tables.close();
      await store.close();
    },
  };
}
