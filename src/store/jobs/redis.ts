import { Redis } from "ioredis";
import { KbError, messageOf } from "../../errors.ts";
import { type Queryable, queryOne, sql } from "../database.ts";
import type { JobBackend } from "./backend.ts";

export async function redisBackend(url: string, db: Queryable): Promise<JobBackend> {
  const { id } = await queryOne<{ id: string }>(db, sql`select id from footnote.installation`);
  // BullMQ's workers need commands to wait for a lost connection to come back.
  const redis = new Redis(url, { maxRetriesPerRequest: null, lazyConnect: true });
  let failure: unknown;
  redis.on("error", (error) => {
    failure = error;
  });
  await redis.connect().catch((error) => {
    redis.disconnect();
    const cause = messageOf(failure ?? error);
    throw new KbError(
      "database",
      `Redis can't be reached (${cause}). Check REDIS_URL, and that the server is running.`,
    );
  });
  return {
    connection: redis,
    factory: undefined,
    prefix: `footnote-${id}`,
    isVolatile: true,
    reachable: () => redis.status === "ready",
    close: async () => redis.disconnect(),
  };
}
