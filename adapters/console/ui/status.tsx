import { DateTime } from "luxon";
import { MINUTE } from "../../../src/quality/time.ts";
import type { Html, Parent, Tone } from "./html.ts";
import { Icon, type IconName } from "./icon.tsx";

const RELATIVE_DAYS = 7;

const NOTICE_ICONS: Record<Tone, IconName> = {
  neutral: "info",
  accent: "info",
  good: "check",
  warning: "warning",
  bad: "warning",
};

export function Badge({ tone = "neutral", icon, children }: Parent & { tone?: Tone; icon?: IconName }): Html {
  return (
    <span class={`badge tone-${tone}`}>
      {icon && <Icon name={icon} />}
      {children}
    </span>
  );
}

export function Notice({ tone = "neutral", children }: Parent & { tone?: Tone }): Html {
  return (
    <div class={`notice tone-${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <Icon name={NOTICE_ICONS[tone]} />
      <div>{children}</div>
    </div>
  );
}

/** Such as "3 hours ago", or the date when it is further off. Pointing at it shows it in full. */
export function Time({ at, exact }: { at: Date | string; exact?: boolean }): Html {
  const time = DateTime.fromJSDate(new Date(at), { zone: "utc" }).setLocale("en");
  if (exact) return <time datetime={time.toISO() ?? undefined}>{time.toFormat("d LLL yyyy, HH:mm 'UTC'")}</time>;
  const isNear = Math.abs(time.diffNow("days").days) < RELATIVE_DAYS;
  const relative = Math.abs(time.diffNow().toMillis()) < MINUTE ? "just now" : time.toRelative();
  return <time datetime={time.toISO() ?? undefined}>{isNear ? relative : time.toFormat("d LLL yyyy")}</time>;
}
