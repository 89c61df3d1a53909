import { type ConsoleContext, show } from "../../page.ts";
import type { Child } from "../../ui/html.ts";
import { PageHeader } from "../../ui/layout.tsx";
import { Tabs } from "../../ui/navigation.tsx";

const TITLES = {
  "/settings": "Roles",
  "/settings/sessions": "Sessions",
  "/settings/tokens": "Tokens",
  "/settings/webhooks": "Webhooks",
  "/settings/backups": "Backups",
  "/settings/audit": "Audit log",
};

export function showTab(c: ConsoleContext, path: keyof typeof TITLES, content: Child): Response | Promise<Response> {
  return show(
    c,
    { title: TITLES[path] },
    <>
      <PageHeader title="Settings" description="Who and what may use Footnote, and what its admins have done." />
      <Tabs label="Settings" tabs={Object.entries(TITLES).map(([href, label]) => ({ href, label }))} current={path} />
      {content}
    </>,
  );
}
