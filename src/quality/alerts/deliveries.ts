// What has gone to the webhook, as an admin sees it.
import { KbError } from "../../errors.ts";
import { asUuid, type Queryable, sql } from "../../store/database.ts";

export interface DeliveryEntry {
  id: string;
  type: string;
  /** The JSON that is signed and sent. */
  body: string;
  state: "delivered" | "waiting" | "failed";
  attempts: number;
  failure: string | null;
  createdAt: Date;
  nextAttemptAt: Date | null;
}

/** Newest first. */
export function recentDeliveries(db: Queryable, limit: number): Promise<DeliveryEntry[]> {
  return db.query<DeliveryEntry>(sql`
    select id, body::json ->> 'type' as type, body, attempts, failure, created_at as "createdAt", due_at as "nextAttemptAt",
      case when delivered_at is not null then 'delivered' when due_at is null then 'failed' else 'waiting' end as state
    from footnote.webhook_deliveries order by created_at desc, id limit ${limit}`);
}

/** Makes a delivery that has failed due now. It keeps its id, so that the receiver can tell a repeat. */
export async function retryDelivery(db: Queryable, id: string, now: Date): Promise<void> {
  const due = await db.query(sql`
    update footnote.webhook_deliveries set due_at = ${now} where id = ${asUuid(id)} and failure is not null returning id`);
  if (due.length === 0) throw new KbError("not-found", "That delivery has arrived since, or is no longer on record.");
}
