// How each figure is named, read and drawn.
import { DateTime } from "luxon";
import { type Proportion, proportion } from "../../../../src/evals/statistics/proportion.ts";
import type { Figures } from "../../../../src/quality/figures.ts";
import type { Trend } from "../../../../src/quality/trends.ts";
import { duration, money, percent, whole } from "../../../../src/text/units.ts";
import { intervalText } from "../../ui/bars.tsx";
import type { Html } from "../../ui/html.ts";
import { Card } from "../../ui/layout.tsx";
import { type Plot, PlotView, type Point, type Series } from "../../ui/plot.tsx";
import { SHARES } from "../../ui/scale.ts";

export interface Measure extends Pick<Plot, "show" | "tick" | "scale"> {
  name: string;
  about: string;
  /** What to do when there is nothing to draw. */
  missing?: string;
  /** Which way is for the better. */
  better?: "up" | "down";
  read(figures: Figures): (Point & { rate?: Proportion }) | undefined;
}

const STEPS: Record<Trend["step"], { across: string; format: string }> = {
  hour: { across: "Hour", format: "HH:mm" },
  day: { across: "Day", format: "d LLL" },
  week: { across: "Week from", format: "d LLL" },
  month: { across: "Month", format: "LLL yyyy" },
};

const compact = (value: number): string => value.toLocaleString("en", { notation: "compact" });
const amount = (value: number | undefined): Point | undefined => (value === undefined ? undefined : { value });

function rate(of: (figures: Figures) => Proportion | undefined): Pick<Measure, "show" | "scale" | "better" | "read"> {
  const read = (rate: Proportion | undefined): ReturnType<Measure["read"]> =>
    rate && { ...rate, rate, value: rate.rate, text: `${percent(rate.rate)} (${intervalText(rate)})` };
  return { show: percent, scale: SHARES, better: "up", read: (figures) => read(of(figures)) };
}

function count(name: string, about: string, of: (figures: Figures) => number): Measure {
  return { name, about, show: whole, tick: compact, read: (figures) => amount(of(figures)) };
}

function time(name: string, of: (figures: Figures) => number | undefined): Measure {
  const about = "From the question to the finished answer.";
  return {
    name,
    about,
    show: duration,
    tick: (ms) => (ms === 0 ? "0" : duration(ms)),
    better: "down",
    read: (figures) => amount(of(figures)),
  };
}

export const MEASURES = {
  questions: count("Questions", "By what became of them.", (f) => f.questions),
  answered: {
    name: "Answered",
    about: "The share that was neither refused nor asked back.",
    ...rate((f) => proportion(f.answered, f.questions)),
  },
  satisfaction: {
    name: "Votes in favour",
    about: "Their share of the votes, by when those were cast.",
    missing: "Nobody has voted. Each answer can be voted up or down.",
    ...rate((f) => f.satisfaction),
  },
  groundedness: {
    name: "Grounded",
    about: "The share of the random sample whose every sentence is supported.",
    missing:
      "No sampled answer has been judged. The judge takes a random share of them, which quality.samplePercent sets.",
    ...rate((f) => f.groundedness),
  },
  median: time("Median time", (f) => f.latencyP50),
  slowest: time("95th percentile", (f) => f.latencyP95),
  cost: {
    name: "Cost a question",
    about: "In the currency of the configured prices.",
    show: money,
    tick: (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 }),
    better: "down",
    read: (f) => amount(f.costPerQuestion),
  },
  tokens: count("Tokens", "Set llm.inputPrice and llm.outputPrice to see the cost.", (f) => f.tokens),
  backlog: { ...count("Review backlog", "The items that awaited a verdict.", (f) => f.backlog), better: "down" },
} satisfies Record<string, Measure>;

export const seriesOf = ({ points }: Trend, { name, read }: Pick<Measure, "name" | "read">): Series => ({
  name,
  points: points.map(read),
});

interface TrendCardProps {
  measure: Measure;
  trend: Trend;
  zone: string;
  title?: string;
  kind?: Plot["kind"];
  series?: Series[];
}

export function TrendCard({
  measure,
  trend,
  zone,
  title = measure.name,
  kind = "line",
  ...given
}: TrendCardProps): Html {
  const { series = [seriesOf(trend, measure)] } = given;
  const { across, format } = STEPS[trend.step];
  const labels = trend.points.map(({ from }) => DateTime.fromJSDate(from, { zone }).toFormat(format, { locale: "en" }));
  return (
    <Card title={title} description={trend.step === "day" ? measure.about : `${measure.about} By ${trend.step}.`}>
      {series.some(({ points }) => points.some(Boolean)) ? (
        <PlotView {...measure} kind={kind} title={title} across={across} labels={labels} series={series} />
      ) : (
        <p class="no-chart muted">{measure.missing ?? "There is nothing to draw in this period."}</p>
      )}
    </Card>
  );
}
