// Charts are drawn here as SVG, and need no script. A pointer reads their values, and everyone has them as a table.
import { truncate } from "../../../src/text/clean.ts";
import { classes, type Html } from "./html.ts";
import { type Scale, scaleFor, share } from "./scale.ts";
import { Table } from "./table.tsx";

export interface Point {
  value: number;
  /** The interval, which is drawn around it. */
  low?: number;
  high?: number;
  /** How it reads, where that is more than its value. */
  text?: string;
}

export interface Series {
  name: string;
  /** One for each label. Where there is nothing to compute from, none. */
  points: (Point | undefined)[];
}

export interface Plot {
  kind: "line" | "bar" | "stacked";
  title: string;
  /** What the labels are, such as "Day". */
  across: string;
  labels: string[];
  series: Series[];
  show(value: number): string;
  /** For the axis, where `show` is too long. */
  tick?(value: number): string;
  scale?: Scale | undefined;
}

export const COLOURS = 4;
const MOST_LABELS = 6;
const LONGEST_LABEL = 12;
const MOST_DOTS = 45;
/** With fewer, bars are as narrow as with this many. */
const FEWEST_SLOTS = 8;
const BAR_SHARE = 0.68;

export const colourOf = (index: number): string => `series-${(index % COLOURS) + 1}`;

export function PlotView(plot: Plot): Html {
  const { kind, title, labels, series, show, tick = show } = plot;
  const scale = plot.scale ?? scaleFor(kind === "stacked" ? totalsOf(plot) : series.flatMap(extentOf));
  const frame: Frame = { x: (i) => (100 * (i + 0.5)) / labels.length, y: (value) => 100 - scale.at(value) };
  return (
    <figure class="chart">
      <Legend series={series} />
      <div class="plot">
        <svg role="img" aria-label={`${title}. The figures follow as a table.`}>
          {scale.ticks.map((value) => (
            <g class={classes("tick", value === 0 && "zero")}>
              <line x2="100%" y1={share(frame.y(value))} y2={share(frame.y(value))} />
              <text dx="-8" y={share(frame.y(value))}>
                {tick(value)}
              </text>
            </g>
          ))}
          <Labels labels={labels} frame={frame} />
          {series.map(({ points }, i) => (
            <g class={colourOf(i)}>
              {kind === "line" ? (
                <Line points={points} frame={frame} />
              ) : (
                <Columns plot={plot} index={i} frame={frame} />
              )}
            </g>
          ))}
          {labels.map((_, i) => (
            <Readout plot={plot} index={i} frame={frame} />
          ))}
        </svg>
      </div>
      <AsTable {...plot} />
    </figure>
  );
}

/** Places as percentages of the drawing, from its top left. */
interface Frame {
  x(index: number): number;
  y(value: number): number;
}

export const extentOf = ({ points }: Series): number[] => points.flatMap((point) => point?.high ?? point?.value ?? []);

const sumAt = (series: Series[], i: number): number =>
  series.reduce((sum, { points }) => sum + (points[i]?.value ?? 0), 0);

const totalsOf = ({ labels, series }: Plot): number[] => labels.map((_, i) => sumAt(series, i));

const textOf = (point: Point | undefined, { show }: Plot): string => (point ? (point.text ?? show(point.value)) : "–");

export function Legend({ series }: { series: Series[] }): Html | null {
  if (series.length < 2) return null;
  return (
    <ul class="legend">
      {series.map(({ name }, i) => (
        <li class={colourOf(i)}>{name}</li>
      ))}
    </ul>
  );
}

/** Counted from the last, so that today is always named. A narrow chart drops every other one. */
function Labels({ labels, frame }: { labels: string[]; frame: Frame }): Html {
  const every = Math.ceil(labels.length / MOST_LABELS);
  return (
    <g class="labels">
      {labels.map((label, i) => {
        const fromEnd = (labels.length - 1 - i) / every;
        return (
          Number.isInteger(fromEnd) && (
            <text
              x={share(frame.x(i))}
              y="100%"
              dy="20"
              class={classes(labels.length > 3 && fromEnd % 2 === 1 && "spare")}
            >
              {truncate(label, LONGEST_LABEL)}
            </text>
          )
        );
      })}
    </g>
  );
}

function Line({ points, frame: { x, y } }: { points: Series["points"]; frame: Frame }): Html {
  const placed = points.flatMap((point, i) => (point ? { low: point.value, high: point.value, ...point, i } : []));
  const runs: (typeof placed)[] = [];
  for (const point of placed) {
    if (points[point.i - 1]) runs.at(-1)?.push(point);
    else runs.push([point]);
  }
  const along = (run: typeof placed, edge: "value" | "low" | "high"): string =>
    run.map((point) => `${x(point.i).toFixed(2)},${y(point[edge]).toFixed(2)}`).join(" ");
  const alone = runs.filter((run) => run.length === 1).flat();
  return (
    <>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
        {runs.length > 1 && <polyline class="bridge" points={along(placed, "value")} />}
        {runs.map((run) => (
          <>
            <polygon class="band" points={`${along(run, "high")} ${along(run.toReversed(), "low")}`} />
            <polyline points={along(run, "value")} />
          </>
        ))}
      </svg>
      {alone.map(({ i, low, high }) => (
        <line class="whisker" x1={share(x(i))} x2={share(x(i))} y1={share(y(low))} y2={share(y(high))} />
      ))}
      {(points.length <= MOST_DOTS ? placed : alone).map(({ i, value }) => (
        <circle cx={share(x(i))} cy={share(y(value))} r={placed.length === 1 ? 5 : 3.25} />
      ))}
    </>
  );
}

function Columns({ plot, index, frame: { x, y } }: { plot: Plot; index: number; frame: Frame }): Html {
  const { kind, labels, series } = plot;
  const [beside, place] = kind === "stacked" ? [1, 0] : [series.length, index];
  const width = (100 * BAR_SHARE) / Math.max(labels.length * beside, FEWEST_SLOTS);
  return (
    <>
      {series[index]?.points.map((point, i) => {
        if (!point?.value) return null;
        const base = kind === "stacked" ? sumAt(series.slice(0, index), i) : 0;
        const [from, to] = [y(base), y(base + point.value)];
        const [left, top] = [x(i) + width * (place - beside / 2), Math.min(from, to)];
        return <rect x={share(left)} y={share(top)} width={share(width)} height={share(Math.abs(to - from))} rx="2" />;
      })}
    </>
  );
}

function Readout({ plot, index, frame }: { plot: Plot; index: number; frame: Frame }): Html {
  const [centre, width] = [frame.x(index), 100 / plot.labels.length];
  return (
    <g class="slot">
      <rect x={share(centre - width / 2)} width={share(width)} height="100%" />
      <foreignObject width="100%" height="100%">
        <div class={classes("readout", centre < 50 && "far")}>
          <strong>{plot.labels[index]}</strong>
          {plot.series.map(({ name, points }, i) => (
            <p class={colourOf(i)}>
              {name} <b>{textOf(points[index], plot)}</b>
            </p>
          ))}
        </div>
      </foreignObject>
    </g>
  );
}

function AsTable(plot: Plot): Html {
  return (
    <details>
      <summary class="muted small">
        Show as a table<span class="visually-hidden">: {plot.title}</span>
      </summary>
      <Table
        label={plot.title}
        rows={plot.labels.map((_, i) => i)}
        columns={[
          { title: plot.across, cell: (i) => plot.labels[i] },
          ...plot.series.map(({ name, points }) => ({
            title: name,
            kind: "number" as const,
            cell: (i: number) => textOf(points[i], plot),
          })),
        ]}
      />
    </details>
  );
}
