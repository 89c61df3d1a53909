import type { BackendFactory, IQueueBackend, PgPool } from "bullmq";

/** Where BullMQ keeps its jobs. */
export interface JobBackend {
  connection: unknown;
  factory: BackendFactory<IQueueBackend, never> | undefined;
  /** Keeps apart the queues of two installations that share a Redis. */
  prefix?: string;
  /** Whether it may lose all that it holds. */
  isVolatile?: boolean;
  /** False while the connection is known to be down, when a command would wait for it without end. */
  reachable?(): boolean;
  close(): Promise<void>;
}

export async function postgresBackend(pool: PgPool): Promise<JobBackend> {
  const { createPostgresBackend } = await import("bullmq");
  return { connection: pool, factory: createPostgresBackend as JobBackend["factory"], close: () => pool.end() };
}
