import { type ConsoleContext, show } from "../../page.ts";
import type { Child } from "../../ui/html.ts";
import { PageHeader } from "../../ui/layout.tsx";
import { Tabs } from "../../ui/navigation.tsx";

export const RUNS = { href: "/evaluations", label: "Runs" };
export const COMPARE = { href: "/evaluations/compare", label: "Compare" };
export const PLAYGROUND = { href: "/evaluations/playground", label: "Playground" };
export const RISK_TRENDS = { href: "/evaluations/trends", label: "Risk trends" };
export const PROMPTS = { href: "/evaluations/prompts", label: "Prompts" };
export const EXPERIMENTS = { href: "/evaluations/experiments", label: "Experiments" };

const TABS = [RUNS, COMPARE, PLAYGROUND, RISK_TRENDS];
const ADMINS_TABS = [...TABS, PROMPTS, EXPERIMENTS];

export function showTab(c: ConsoleContext, tab: (typeof TABS)[number], content: Child): Response | Promise<Response> {
  return show(
    c,
    { title: `${tab.label} · Evaluations` },
    <>
      <PageHeader title="Evaluations" description="Know that a change is better before it ships." />
      <Tabs label="Evaluations" tabs={c.var.caller.role === "admin" ? ADMINS_TABS : TABS} current={tab.href} />
      {content}
    </>,
  );
}
