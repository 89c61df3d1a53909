import { whole } from "../../../src/text/units.ts";
import { LinkButton } from "./button.tsx";
import type { Html } from "./html.ts";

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
}

/** Nothing, where there is only one page. */
export function Pager({ previous, next, summary }: PagerProps): Html | null {
  if (!previous && !next) return null;
  return (
    <nav class="pager" aria-label="Pages">
      <span class="muted">{summary}</span>
      {previous && (
        <LinkButton href={previous} rel="prev" small>
          Previous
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
