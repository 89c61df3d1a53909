import type { Proportion } from "../../../src/evals/statistics/proportion.ts";
import { percent, whole } from "../../../src/text/units.ts";
import type { Html } from "./html.ts";
import { colourOf, extentOf, Legend, type Plot } from "./plot.tsx";
import { linear, type Scale, SHARES, share } from "./scale.ts";

type BarsProps = Pick<Plot, "labels" | "series" | "show" | "scale">;

/** Bars that lie down, each between its name and its value. */
export function Bars({ labels, series, show, scale }: BarsProps): Html {
  const values = series.flatMap(extentOf);
  const { at } = scale ?? linear(Math.min(0, ...values), Math.max(0, ...values));
  return (
    <div class="chart">
      <Legend series={series} />
      <dl class="bars">
        {labels.map((label, i) => (
          <div>
            <dt>{label}</dt>
            {series.map(({ name, points }, colour) => {
              const point = points[i];
              const [zero, end] = [at(0), at(point?.value ?? 0)];
              return (
                <dd class={colourOf(colour)}>
                  <svg aria-hidden="true">
                    <rect x={share(Math.min(zero, end))} width={share(Math.abs(end - zero))} height="100%" rx="3" />
                  </svg>
                  {series.length > 1 && <span class="visually-hidden">{name}: </span>}
                  <span>{point ? (point.text ?? show(point.value)) : "–"}</span>
                </dd>
              );
            })}
          </div>
        ))}
      </dl>
    </div>
  );
}

interface IntervalProps {
  value: number;
  low: number;
  high: number;
  scale?: Scale;
}

/** An estimate within its interval, to stand beside the same in figures. A scale that goes below 0 has a mark there. */
export function Interval({ value, low, high, scale: { at } = SHARES }: IntervalProps): Html {
  return (
    <svg class="interval series-1" aria-hidden="true">
      <line class="track" x2="100%" y1="50%" y2="50%" />
      {at(0) > 0 && <line class="zero" x1={share(at(0))} x2={share(at(0))} y2="100%" />}
      <line class="whisker" x1={share(at(low))} x2={share(at(high))} y1="50%" y2="50%" />
      <circle cx={share(at(value))} cy="50%" r="3.25" />
    </svg>
  );
}

export const intervalText = ({ low, high, n }: Proportion): string =>
  `${Math.round(low * 100)}–${percent(high)}, n\u00a0=\u00a0${whole(n)}`;

/** A rate in a table, with its interval and its n. */
export function Rate({ of }: { of: Proportion | undefined }): Html {
  if (!of) return <span class="muted">–</span>;
  return (
    <span class="rate">
      <span>{percent(of.rate)}</span>
      <Interval {...of} value={of.rate} />
      <span class="muted">{intervalText(of)}</span>
    </span>
  );
}

interface DifferenceProps {
  value: number;
  low: number | null | undefined;
  high: number | null | undefined;
  show(value: number): string;
}

/** A difference in a table. Each has a scale of its own, which shows whether its interval holds 0. */
export function Difference({ value, low, high, show }: DifferenceProps): Html {
  if (typeof low !== "number" || typeof high !== "number") return <span>{show(value)}</span>;
  const reach = Math.max(Math.abs(low), Math.abs(high)) || 1;
  return (
    <span class="rate difference">
      <span>{show(value)}</span>
      <Interval value={value} low={low} high={high} scale={linear(-reach, reach)} />
      <span class="muted">{`${show(low)} to ${show(high)}`}</span>
    </span>
  );
}
