import type { Chart } from "../../../src/tables/chart.ts";
import { Bars } from "./bars.tsx";
import type { Html } from "./html.ts";
import { PlotView } from "./plot.tsx";

const show = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 12 });
const tick = (value: number): string =>
  value.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });

/** An answer's chart. Its bars lie down, since their names are a table's own, and may be long. */
export function ChartView({ chart: { kind, title, labels, series } }: { chart: Chart }): Html {
  const drawn = {
    labels,
    show,
    series: series.map(({ name, values }) => ({
      name,
      points: values.map((value) => (value === null ? undefined : { value })),
    })),
  };
  return (
    <div class="chart">
      <p class="eyebrow">{title}</p>
      {kind === "bar" ? (
        <Bars {...drawn} />
      ) : (
        <PlotView {...drawn} kind="line" title={title} across="Point" tick={tick} />
      )}
    </div>
  );
}
