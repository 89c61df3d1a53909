import type { JobSchedulerTemplateOptions, Queue } from "bullmq";
import type { Logger } from "../../runtime/log.ts";

interface Schedule {
  /** The queue's. */
  name: string;
  id: string;
  everyMs: number;
  template: { data: unknown; opts: JobSchedulerTemplateOptions };
  isVolatile: boolean;
  queue(): Promise<Queue>;
}

export interface Schedules {
  keep(schedule: Schedule): Promise<void>;
  stop(): void;
}

const CHECK_EVERY_MS = { volatile: 5_000, durable: 60_000 };

async function install({ queue, id, everyMs, template }: Schedule): Promise<void> {
  // Two workers on one sweep would embed, judge or fetch the same things twice.
  await (await queue()).setGlobalConcurrency(1);
  await (await queue()).upsertJobScheduler(id, { every: everyMs }, template);
}

/** Each run of a repeating job adds the next, so it ends for good if Redis loses its data or an outage intervenes. */
async function hasEnded(schedule: Schedule): Promise<boolean> {
  const queue = await schedule.queue();
  if (!(await queue.getJobScheduler(schedule.id))) return true;
  return (await queue.getJobCountByTypes("delayed", "waiting", "active")) === 0;
}

/** Sets up repeating jobs, and sets them up again whenever the backend has lost them. */
export function keepSchedules(log: Logger): Schedules {
  const timers = new Map<string, NodeJS.Timeout>();

  async function restore(schedule: Schedule): Promise<void> {
    if (!(await hasEnded(schedule))) return;
    await install(schedule);
    log.warn({ queue: schedule.name }, "schedule restored");
  }

  return {
    async keep(schedule) {
      const key = `${schedule.name}/${schedule.id}`;
      clearInterval(timers.get(key));
      await install(schedule);
      // A backend that is down is reported by its workers.
      const check = (): unknown => restore(schedule).catch(() => {});
      timers.set(key, setInterval(check, CHECK_EVERY_MS[schedule.isVolatile ? "volatile" : "durable"]).unref());
    },
    stop() {
      for (const timer of timers.values()) clearInterval(timer);
    },
  };
}
