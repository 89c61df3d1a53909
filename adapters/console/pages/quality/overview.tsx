import { catchUpQueues } from "../../../../src/quality/catch-up.ts";
import { type DocumentCount, leadingDocuments } from "../../../../src/quality/digest/digest.ts";
import { judgesText } from "../../../../src/quality/digest/text.ts";
import { type Figures, figuresFor } from "../../../../src/quality/figures.ts";
import { figuresOverTime, type Trend } from "../../../../src/quality/trends.ts";
import { plural } from "../../../../src/text/clean.ts";
import { duration, money, percent, whole } from "../../../../src/text/units.ts";
import type { ConsoleContext } from "../../page.ts";
import { Bars, intervalText } from "../../ui/bars.tsx";
import type { Child, Html } from "../../ui/html.ts";
import { Card, Stat } from "../../ui/layout.tsx";
import type { Series } from "../../ui/plot.tsx";
import { SHARES } from "../../ui/scale.ts";
import { offerFor } from "../dimensions.ts";
import { MEASURES, type Measure, seriesOf, TrendCard } from "./measures.tsx";
import { Filters, NoQuestions, showQuality, viewOf } from "./view.tsx";

const TOP_DOCUMENTS = 5;
const FEWEST_POINTS = 7;
const BEST_RATING = 5;

export async function overview(c: ConsoleContext): Promise<Response> {
  const { db } = c.var.app;
  const view = viewOf(c);
  const { slice, zone, now } = view;
  await catchUpQueues(c.var.app, now);
  const [offer, figures] = await Promise.all([offerFor(c, slice), figuresFor(db, slice)]);
  const filters = <Filters view={view} offer={offer} />;
  if (figures.questions + figures.up + figures.down === 0) return showQuality(c, [filters, <NoQuestions />]);

  const [before, trend, { cited, disputed }] = await Promise.all([
    figuresFor(db, { ...slice, ...view.before }),
    figuresOverTime(db, slice, zone, now),
    leadingDocuments(db, slice, TOP_DOCUMENTS),
  ]);
  return showQuality(c, [
    filters,
    <Headlines figures={figures} before={before} />,
    <div class="columns charts">
      <Charts figures={figures} trend={sinceFirstUse(trend)} zone={zone} />
      <Judged {...figures} />
      <Documents
        title="Most cited"
        about="By the answers that cite them."
        none="No answer cited a document."
        counts={cited}
      />
      <Documents
        title="Most disputed"
        about="By the votes against answers that cite them."
        none="No answer with a citation was voted down."
        counts={disputed}
      />
    </div>,
    <p class="muted small">
      Ranges and shaded bands are 95% intervals. Each change is against as many days before. Times are in {zone}.
    </p>,
  ]);
}

/** A new team's first days would be a sliver at the edge of a month. */
function sinceFirstUse({ step, points }: Trend): Trend {
  const first = points.findIndex(({ questions, up, down, backlog }) => questions + up + down + backlog > 0);
  return { step, points: points.slice(Math.max(0, Math.min(first, points.length - FEWEST_POINTS))) };
}

function Headlines({ figures, before }: { figures: Figures; before: Figures }): Html {
  const { questions, refused, latencyP95, cost } = figures;
  const stat = (measure: Measure, detail?: Child): Html => {
    const now = measure.read(figures);
    const then = before.questions > 0 ? measure.read(before) : undefined;
    return (
      <Stat label={measure.name} value={now ? measure.show(now.value) : "–"}>
        <span>{now?.rate ? intervalText(now.rate) : now ? detail : "Nothing to count"}</span>
        {now && then && <Change measure={measure} now={now.value} then={then.value} />}
      </Stat>
    );
  };
  return (
    <div class="stats headlines">
      {stat(MEASURES.questions, questions > 0 && `${whole(refused)} refused`)}
      {stat(MEASURES.answered)}
      {stat(MEASURES.satisfaction)}
      {stat(MEASURES.groundedness)}
      {stat(MEASURES.median, latencyP95 !== undefined && `95% within ${duration(latencyP95)}`)}
      {cost === undefined
        ? stat(MEASURES.backlog, <a href="/review">Open the queue</a>)
        : stat(MEASURES.cost, `${money(cost)} in all`)}
    </div>
  );
}

function Change({ measure: { show, better }, now, then }: { measure: Measure; now: number; then: number }): Html {
  if (show(now) === show(then)) return <span class="change">Unchanged</span>;
  const way = now > then ? "up" : "down";
  const tone = better ? (way === better ? "good" : "bad") : "neutral";
  return <span class={`change tone-${tone}`}>{`${way === "up" ? "Up" : "Down"} from ${show(then)}`}</span>;
}

function Charts({ figures, ...over }: { figures: Figures; trend: Trend; zone: string }): Html {
  const { trend } = over;
  const part = (name: string, of: (figures: Figures) => number): Series =>
    seriesOf(trend, { name, read: (each) => ({ value: of(each) }) });
  const askedBack = ({ questions, answered, refused }: Figures): number => questions - answered - refused;
  const outcomes = [
    part("Answered", (f) => f.answered),
    part("Refused", (f) => f.refused),
    ...(askedBack(figures) > 0 ? [part("Asked back", askedBack)] : []),
  ];
  const { groundedness } = MEASURES;
  const judgedBy = figures.groundedness ? ` Judged by ${judgesText(figures.judges)}.` : "";
  const times = [MEASURES.median, MEASURES.slowest].map((measure) => seriesOf(trend, measure));
  return (
    <>
      <TrendCard {...over} measure={MEASURES.questions} kind="stacked" series={outcomes} />
      <TrendCard {...over} measure={MEASURES.answered} />
      <TrendCard {...over} measure={MEASURES.satisfaction} />
      <TrendCard {...over} measure={{ ...groundedness, about: groundedness.about + judgedBy }} />
      <TrendCard {...over} measure={MEASURES.median} title="Time to answer" series={times} />
      {figures.cost !== undefined && <TrendCard {...over} measure={MEASURES.cost} />}
      {figures.cost === undefined && figures.tokens > 0 && <TrendCard {...over} measure={MEASURES.tokens} kind="bar" />}
      <TrendCard {...over} measure={MEASURES.backlog} kind="bar" />
    </>
  );
}

function Judged(figures: Figures): Html | null {
  const { judged, judges, judgeFailures } = figures;
  const scores = Object.entries(judged).sort(
    ([a], [b]) => Number(isRating(a)) - Number(isRating(b)) || a.localeCompare(b),
  );
  if (judges.length === 0) return null;
  const points = scores.map(([name, { mean, n }]) => ({
    value: isRating(name) ? mean / BEST_RATING : mean,
    text: `${isRating(name) ? `${mean.toFixed(1)} of ${BEST_RATING}` : percent(mean)}, n = ${whole(n)}`,
  }));
  const labels = scores.map(([name]) =>
    (isRating(name) ? name.replace("-", " ") : name).replace(/^./, (first) => first.toUpperCase()),
  );
  return (
    <Card
      title="The judge's other scores"
      description={`Means of the random sample, judged by ${judgesText(figures.judges)}.`}
    >
      {scores.length > 0 && <Bars labels={labels} series={[{ name: "Mean", points }]} show={percent} scale={SHARES} />}
      {judgeFailures > 0 && <p class="muted small">The judge failed on {plural(judgeFailures, "answer")}.</p>}
    </Card>
  );
}

const isRating = (score: string): boolean => score.startsWith("rated-");

function Documents({
  title,
  about,
  none,
  counts,
}: Record<"title" | "about" | "none", string> & { counts: DocumentCount[] }): Html {
  const series = [{ name: title, points: counts.map(({ count }) => ({ value: count })) }];
  return (
    <Card title={title} description={about}>
      {counts.length > 0 ? (
        <Bars labels={counts.map(({ document }) => document)} series={series} show={whole} />
      ) : (
        <p class="muted">{none}</p>
      )}
    </Card>
  );
}
