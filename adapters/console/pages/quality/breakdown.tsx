import type { Dimension, Figures } from "../../../../src/quality/figures.ts";
import { figuresBy, figuresOverTime, type Group, groupsIn } from "../../../../src/quality/trends.ts";
import { whole } from "../../../../src/text/units.ts";
import type { ConsoleContext } from "../../page.ts";
import { Rate } from "../../ui/bars.tsx";
import { withQuery } from "../../ui/html.ts";
import { Card } from "../../ui/layout.tsx";
import { COLOURS } from "../../ui/plot.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { DIMENSION_NAMES, offerFor } from "../dimensions.ts";
import { MEASURES, type Measure, TrendCard } from "./measures.tsx";
import { BREAKDOWNS, Filters, NoQuestions, showQuality, viewOf } from "./view.tsx";

const MOST_ROWS = 20;
/** A group has few answers a day, and the lines would be a tangle of chance. */
const MOST_POINTS = 14;

export async function breakdown(c: ConsoleContext, dimension: Dimension): Promise<Response> {
  const { db } = c.var.app;
  const view = viewOf(c);
  const { zone, now, choice } = view;
  const slice = { ...view.slice, [dimension]: undefined };
  const [offer, groups] = await Promise.all([offerFor(c, slice), groupsIn(db, slice, dimension)]);
  const filters = <Filters view={view} offer={offer} except={dimension} />;
  const rows = await figuresBy(db, slice, dimension, groups.slice(0, MOST_ROWS));
  const lines = await Promise.all(
    groups.slice(0, COLOURS).map(async ({ name }) => ({
      name: offer.nameOf(dimension, name),
      trend: await figuresOverTime(db, { ...slice, [dimension]: name }, zone, now, MOST_POINTS),
    })),
  );
  const [first] = lines;
  if (!first) return showQuality(c, [filters, <NoQuestions />]);

  const { questions, answered, satisfaction, groundedness, median, slowest, cost } = MEASURES;
  const priced = rows.some((row) => row.cost !== undefined) ? [cost] : [];
  const name: Column<Group> = {
    title: DIMENSION_NAMES[dimension],
    kind: "main",
    cell: ({ name }) => (
      <a href={withQuery("/quality", { ...choice, [dimension]: name })}>{offer.nameOf(dimension, name)}</a>
    ),
  };
  const columns = [
    name,
    ...[questions, answered, satisfaction, groundedness, median, slowest, ...priced].map(columnOf),
  ];
  const drawn = groups.length > COLOURS ? ` The charts show the ${COLOURS} busiest.` : "";
  const listed = groups.length > MOST_ROWS ? `The ${MOST_ROWS} busiest of ${whole(groups.length)}. ` : "";
  return showQuality(c, [
    filters,
    <Card
      flush
      title={`By ${DIMENSION_NAMES[dimension].toLowerCase()}`}
      description={`${listed}Each rate has its 95% interval and its n.${drawn}`}
    >
      <Table<Figures & Group> label={BREAKDOWNS[dimension].label} columns={columns} rows={rows} />
    </Card>,
    <div class="columns charts">
      {[questions, answered, satisfaction, groundedness, slowest, ...priced].map((measure: Measure) => (
        <TrendCard
          measure={measure === questions ? { ...measure, about: "How many were asked." } : measure}
          kind={measure === questions ? "stacked" : "line"}
          trend={first.trend}
          zone={zone}
          series={lines.map(({ name, trend }) => ({
            name,
            // Bands that overlap can't be told apart. The intervals are in the readout and the table.
            points: trend.points.map(measure.read).map((point) => point && { value: point.value, text: point.text }),
          }))}
        />
      ))}
    </div>,
  ]);
}

function columnOf({ name, read, show, scale }: Measure): Column<Figures> {
  if (scale) return { title: name, cell: (figures) => <Rate of={read(figures)?.rate} /> };
  const cell = (figures: Figures): string => {
    const point = read(figures);
    return point ? show(point.value) : "–";
  };
  return { title: name, kind: "number", cell };
}
