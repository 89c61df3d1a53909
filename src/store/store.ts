import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { Config } from "../config/schema.ts";
import { KbError, messageOf } from "../errors.ts";
import type { Logger } from "../runtime/log.ts";
import { createDatabase, type Database, type Driver } from "./database.ts";
import { embeddedDriver } from "./embedded/driver.ts";
import type { EmbeddedOptions } from "./embedded/shared-engine.ts";
import type { JobBackend } from "./jobs/backend.ts";
import { createJobs, type Jobs } from "./jobs.ts";
import { migrate } from "./migrate.ts";
import { folderOriginals } from "./originals/folder.ts";
import type { Originals } from "./originals/originals.ts";
import { postgresOriginals } from "./originals/postgres.ts";
import { type DiskRoom, roomIn } from "./room.ts";
import { serverDriver } from "./server/driver.ts";

export interface Store {
  db: Database;
  originals: Originals;
  jobs: Jobs;
  room: DiskRoom;
  close(): Promise<void>;
}

export interface StoreOptions extends EmbeddedOptions {
  log: Logger;
}

/** What differs between the embedded and the server form, before Redis and Supabase Storage are considered. */
interface Form {
  driver: Driver;
  originals(db: Database): Originals;
  jobBackend(): Promise<JobBackend>;
}

export async function openStore(config: Pick<Config, "store" | "secrets">, options: StoreOptions): Promise<Store> {
  const { dataDir, cacheDir, databaseUrl, redisUrl, supabaseUrl } = config.store;
  const form = databaseUrl ? serverForm(databaseUrl) : await embeddedForm(dataDir, { ...options, cacheDir });
  const db = createDatabase(form.driver);
  try {
    await migrate(db);
  } catch (error) {
    await form.driver.close();
    throw error;
  }

  const jobs = createJobs(
    redisUrl ? async () => (await import("./jobs/redis.ts")).redisBackend(redisUrl, db) : form.jobBackend,
    options.log,
  );
  const originals =
    supabaseUrl && config.secrets.supabase
      ? (await import("./originals/supabase.ts")).supabaseOriginals(supabaseUrl, config.secrets.supabase)
      : form.originals(db);
  return {
    db,
    originals,
    jobs,
    room: roomIn(databaseUrl ? undefined : dataDir),
    async close() {
      await jobs.close();
      await form.driver.close();
    },
  };
}

function serverForm(connectionString: string): Form {
  return {
    driver: serverDriver(connectionString),
    originals: postgresOriginals,
    jobBackend: async () => (await import("./jobs/server.ts")).serverBackend(connectionString),
  };
}

async function embeddedForm(dataDir: string, options: EmbeddedOptions): Promise<Form> {
  await mkdir(dataDir, { recursive: true, mode: 0o700 }).catch((error) => {
    throw new KbError("config", `KB_DATA_DIR must be a folder that can be written: ${messageOf(error)}`);
  });
  const driver = embeddedDriver(join(dataDir, "database"), options);
  return {
    driver,
    originals: () => folderOriginals(join(dataDir, "originals")),
    jobBackend: async () => (await import("./jobs/embedded.ts")).embeddedBackend(driver, options.resident),
  };
}
