import { type Queryable, sql } from "../../store/database.ts";
import type { Variant } from "./variant.ts";

/** What an experiment's winner has put into production. */
export interface Shipment {
  /** Over the configuration, with whatever was shipped before it. It names no prompts: those are in the library. */
  variant: Variant;
  /** The model that was configured then. Whoever configures another means it, and the shipped one gives way. */
  configuredModel: string;
  /** The version of the prompts that shipping it activated. */
  activated?: string | undefined;
}

export async function lastShipment(db: Queryable): Promise<(Shipment & { experiment: string }) | undefined> {
  const [last] = await db.query<{ name: string; shipment: Shipment }>(sql`
    select name, shipment from footnote.experiments where state = 'shipped' order by shipped_at desc, id desc limit 1`);
  return last && { ...last.shipment, experiment: last.name };
}
