// Lists that are paged by a row's number, so that rows which arrive meanwhile neither repeat nor hide one.
import { KbError } from "../errors.ts";

export interface PageRequest {
  limit: number;
  /** The `next` of the page before. */
  cursor?: string | undefined;
}

export interface Page<Item> {
  items: Item[];
  /** Null on the last page. */
  next: string | null;
}

/** The id of the last row of the page before. */
export function idAfter({ cursor }: PageRequest): number | undefined {
  if (!cursor) return undefined;
  if (/^\d{1,9}$/.test(cursor)) return Number(cursor);
  throw unknownCursor();
}

export function unknownCursor(): KbError {
  return new KbError("usage", "That cursor is not one that this list gave. Start again from the first page.");
}

/** Takes more rows than the limit, if there are more. */
export function pageOf<Item extends { id: number }>(rows: Item[], { limit }: PageRequest): Page<Item> {
  const items = rows.slice(0, limit);
  return { items, next: rows.length > limit ? String(items.at(-1)?.id) : null };
}

/** A page of a list that is at hand in full, in the order of the ids. */
export function pageAmong<Item extends { id: number }>(all: Item[], request: PageRequest): Page<Item> {
  const after = idAfter(request) ?? 0;
  return pageOf(
    all.filter(({ id }) => id > after).sort((a, b) => a.id - b.id),
    request,
  );
}
