import { type Queryable, sql } from "../../store/database.ts";
import type { Variant } from "./variant.ts";

/** What an experiment's winner has put into production. Its prompts are activated in the library, and are not here. */
export interface Shipment {
  /** Over the configuration, with whatever was shipped before it. */
  variant: Variant;
  /** The model that was configured then. Whoever configures another means it, and the shipped one gives way. */
  configuredModel: string;
}

export async function lastShipment(db: Queryable): Promise<Shipment | undefined> {
  const [last] = await db.query<{ shipment: Shipment }>(sql`
    select shipment from footnote.experiments where state = 'shipped' order by shipped_at desc, id desc limit 1`);
  return last?.shipment;
}
