import { z } from "zod";
import type { Slice } from "../../../src/ingest/browse.ts";
import { whole } from "../../../src/text/units.ts";
import { LinkButton } from "./button.tsx";
import { type Html, withQuery } from "./html.ts";

export interface Tab {
  href: string;
  label: string;
  count?: number | undefined;
}

/** Links to the parts of a page. `current` is the `href` of the one that is shown. */
export function Tabs({ label, tabs, current }: { label: string; tabs: Tab[]; current: string }): Html {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map(({ href, label, count }) => (
        <a href={href} aria-current={href === current ? "page" : undefined}>
          {label}
          {count !== undefined && <span class="count">{whole(count)}</span>}
        </a>
      ))}
    </nav>
  );
}

interface PagerProps {
  previous?: string | false | undefined;
  next?: string | false | undefined;
  /** Such as "1–50 of 312". */
  summary?: string;
  /** For a list that can only go back to its start. */
  previousLabel?: string;
}

/** Nothing, where there is only one page. */
export function Pager({ previous, next, summary, previousLabel = "Previous" }: PagerProps): Html | null {
  if (!previous && !next) return null;
  return (
    <nav class="pager" aria-label="Pages">
      <span class="muted">{summary}</span>
      {previous && (
        <LinkButton href={previous} rel="prev" small>
          {previousLabel}
        </LinkButton>
      )}
      {next && (
        <LinkButton href={next} rel="next" small>
          Next
        </LinkButton>
      )}
    </nav>
  );
}

/** The query parameter `from`. */
export const offsetSchema = z.coerce.number<string>().pipe(z.int32().min(0));

interface SlicePagerProps extends Slice {
  total: number;
  path: string;
  query?: Record<string, string | undefined>;
}

/** For a list of known length, which is paged by `from`. */
export function SlicePager({ offset, limit, total, path, query }: SlicePagerProps): Html | null {
  const at = (from: number): string => withQuery(path, { ...query, from });
  const end = Math.min(offset + limit, total);
  return Pager({
    previous: offset > 0 && at(Math.max(0, Math.min(offset, total) - limit)),
    next: end < total && at(end),
    summary: offset < total ? `${whole(offset + 1)}–${whole(end)} of ${whole(total)}` : "",
  });
}
