// What the parts of the Quality page share: the tabs, and the choice of which answers to count.
import { z } from "zod";
import { DIMENSIONS, type Dimension, type Slice } from "../../../../src/quality/figures.ts";
import type { Period } from "../../../../src/quality/time.ts";
import { lastDays } from "../../../../src/quality/trends.ts";
import { type ConsoleContext, queryOf, show } from "../../page.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Select } from "../../ui/form.tsx";
import { type Child, type Html, withQuery } from "../../ui/html.ts";
import { Card, Empty, PageHeader } from "../../ui/layout.tsx";
import { Tabs } from "../../ui/navigation.tsx";
import { DIMENSION_NAMES, type Offer } from "../dimensions.ts";

const PERIODS = { 1: "Today", 7: "Last 7 days", 30: "Last 30 days", 90: "Last 90 days", 365: "Last year" };

const name = z.string().optional();
const choiceSchema = z.object({
  days: z.enum(Object.keys(PERIODS)).default("30"),
  channel: name,
  model: name,
  promptVersion: name,
});

export interface View {
  choice: z.output<typeof choiceSchema>;
  slice: Slice;
  before: Period;
  zone: string;
  now: Date;
}

export function viewOf(c: ConsoleContext): View {
  const choice = queryOf(c, choiceSchema);
  const { days, ...selection } = choice;
  const [zone, now] = [c.var.app.config.digest.timeZone, new Date()];
  const { period, before } = lastDays(Number(days), zone, now);
  return { choice, slice: { ...period, ...selection, viewer: c.var.caller.audience }, before, zone, now };
}

export const BREAKDOWNS: Record<Dimension, { path: string; label: string }> = {
  channel: { path: "/channels", label: "Channels" },
  model: { path: "/models", label: "Models" },
  promptVersion: { path: "/prompts", label: "Prompt versions" },
};

export function showQuality(c: ConsoleContext, content: Child): Response | Promise<Response> {
  const { days } = c.req.query();
  const parts = [
    ...[{ path: "", label: "Overview" }, ...Object.values(BREAKDOWNS)].map((part) => ({ ...part, query: { days } })),
    { path: "/gaps", label: "Gaps", query: {} },
    { path: "/judge", label: "Judge and people", query: {} },
    { path: "/alerts", label: "Alerts", query: {} },
  ];
  const tabs = parts.map(({ path, label, query }) => ({ label, href: withQuery(`/quality${path}`, query) }));
  const current = tabs.find(({ href }) => href.split("?")[0] === c.req.path);
  return show(
    c,
    { title: `${current?.label} · Quality` },
    <>
      <PageHeader title="Quality" description="How good the answers are, and where they fall short." />
      <Tabs label="Quality" tabs={tabs} current={current?.href ?? ""} />
      {content}
    </>,
  );
}

export function Filters({ view: { choice }, offer, except }: { view: View; offer: Offer; except?: Dimension }): Html {
  const periods = Object.entries(PERIODS).map(([value, label]) => ({ value, label }));
  return (
    <form class="filters wide">
      <Select bare label="Period" name="days" options={periods} value={choice.days} />
      {DIMENSIONS.filter((name) => name !== except).map((name) => (
        <Select
          bare
          label={DIMENSION_NAMES[name]}
          name={name}
          options={offer.optionsOf(name, choice[name])}
          value={choice[name]}
        />
      ))}
      <Button>Show</Button>
    </form>
  );
}

export function NoQuestions(): Html {
  return (
    <Card>
      <Empty
        icon="chart"
        title="No questions to count"
        action={
          <LinkButton href="/ask" look="primary">
            Ask a question
          </LinkButton>
        }
      >
        The charts begin with the first question, here or in a chat. If there have been some, choose a longer period or
        fewer filters.
      </Empty>
    </Card>
  );
}
