import { Hono } from "hono";
import { OPERATOR } from "../../src/access/audience.ts";
import type { App } from "../../src/app.ts";
import { spentToday } from "../../src/bot/budget.ts";
import { waitingEvents } from "../../src/bot/inbox/inbox.ts";
import { countUnembedded } from "../../src/ingest/embed.ts";
import { figuresFor } from "../../src/quality/figures.ts";
import { after, before, DAY, MINUTE } from "../../src/quality/time.ts";
import { readTotals } from "../../src/quality/totals.ts";
import { allowToken, type HttpEnv } from "./guard.ts";
import { type Family, PROMETHEUS_TYPE, type Sample, toPrometheus } from "./prometheus.ts";

const TOTALS: Omit<Family, "samples">[] = [
  { name: "answers_total", type: "counter", help: "Questions, by where they were asked and how they ended." },
  { name: "answer_seconds", type: "histogram", help: "Time to answer a question." },
  { name: "step_seconds", type: "histogram", help: "Time that an answer spent in a step." },
  { name: "model_calls_total", type: "counter", help: "Calls to the language model for answers." },
  { name: "model_tokens_total", type: "counter", help: "Tokens used for answers." },
  { name: "model_cost_total", type: "counter", help: "Cost of answers, in the currency of the configured prices." },
];

export function metricsRoutes(): Hono<HttpEnv> {
  return new Hono<HttpEnv>().get("/metrics", allowToken(["metrics"]), async (c) => {
    const families = await Promise.all([totalsOf(c.var.app), gaugesOf(c.var.app)]);
    return c.body(toPrometheus("footnote_", families.flat()), 200, { "content-type": PROMETHEUS_TYPE });
  });
}

async function totalsOf({ db }: App): Promise<Family[]> {
  const totals = await readTotals(db);
  return TOTALS.map((family) => ({
    ...family,
    samples: totals
      .filter(({ name }) => name.startsWith(family.name))
      .map(({ name, labels, value }) => ({ suffix: name.slice(family.name.length), labels, value })),
  }));
}

const gauge = (name: string, help: string, samples: Sample[]): Family => ({ name, type: "gauge", help, samples });

const by = (label: string, values: Record<string, number | undefined>): Sample[] =>
  Object.entries(values).map(([name, value]) => ({ labels: { [label]: name }, value }));

async function gaugesOf({ db, models }: App): Promise<Family[]> {
  const now = new Date();
  const [figures, waiting, embedding, spent] = await Promise.all([
    // The database's clock may be a little ahead of this one.
    figuresFor(db, { viewer: OPERATOR, from: before(now, DAY), to: after(now, MINUTE) }),
    waitingEvents(db),
    models.embedder ? countUnembedded(db, models.embedder.id) : 0,
    spentToday(db),
  ]);
  const { up, down, satisfaction, groundedness, judged, backlog } = figures;
  const means = Object.fromEntries(Object.entries(judged).map(([name, { mean }]) => [name, mean]));
  return [
    gauge(
      "score",
      "The digest's scores, over the last 24 hours.",
      by("score", { ...means, satisfaction: satisfaction?.rate, groundedness: groundedness?.rate }),
    ),
    gauge("votes", "Votes cast in the last 24 hours.", by("vote", { up, down })),
    gauge("queue_depth", "Work that is waiting or in hand.", by("queue", { ...waiting, embedding, review: backlog })),
    gauge("budget_used_tokens", "Tokens counted against today's budget.", [{ value: spent.tokens }]),
  ];
}
