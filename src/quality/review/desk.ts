// The queue as it stands for one reviewer, who can see all of it and choose.
import type { Config } from "../../config/schema.ts";
import { KbError } from "../../errors.ts";
import { type Queryable, type Sql, sql } from "../../store/database.ts";
import {
  isTaken,
  itemsFor,
  lease,
  lockQueue,
  notInQueue,
  type QueueDeps,
  type ReviewItem,
  type Seat,
  URGENCY,
} from "./queue.ts";

export interface DeskItem extends ReviewItem {
  /** `taken` by other reviewers; `held`, `skipped` or `reviewed` by this one. */
  standing: "free" | "held" | "taken" | "skipped" | "reviewed" | "closed";
  leasedUntil: Date | null;
}

function deskOf(config: Config, { reviewer, viewer }: Seat, now: Date): Sql {
  return sql`
    select item.*, own.leased_until as "leasedUntil", case
      when "closedAt" is not null then 'closed' when own.verdict is not null then 'reviewed'
      when own.leased_until > ${now} then 'held' when ${isTaken(reviewer, now)} then 'taken'
      when own.skipped then 'skipped' else 'free' end as standing
    from (${itemsFor(viewer, config)}) as item
    left join footnote.reviews own on own.item_id = item.id and own.reviewer = ${reviewer}`;
}

/** The open items, first those that the reviewer would be given, and in that order. */
export function listDesk({ db, config }: QueueDeps, seat: Seat, now: Date): Promise<DeskItem[]> {
  return db.query<DeskItem>(sql`
    select * from (${deskOf(config, seat, now)}) as item where "closedAt" is null
    order by standing = 'held' desc, standing = 'free' desc, ${URGENCY}`);
}

export async function deskItem(db: Queryable, config: Config, seat: Seat, id: number, now: Date): Promise<DeskItem> {
  const [item] = await db.query<DeskItem>(sql`select * from (${deskOf(config, seat, now)}) as item where id = ${id}`);
  if (!item) throw notInQueue(id);
  return item;
}

/** Leases the item that the reviewer chose, in place of any other that they hold. One that is done with is left as it is. */
export function takeItem({ db, config }: QueueDeps, seat: Seat, id: number, now: Date): Promise<void> {
  return db.transaction(async (tx) => {
    await lockQueue(tx);
    const { standing } = await deskItem(tx, config, seat, id, now);
    if (standing === "taken") throw new KbError("busy", `Another reviewer has item ${id}. Take the next one.`);
    if (standing === "closed" || standing === "reviewed") return;
    await tx.query(sql`
      update footnote.reviews set leased_until = ${now} where reviewer = ${seat.reviewer} and leased_until > ${now}`);
    await lease(tx, config, seat.reviewer, id, now);
  });
}
