import type { types } from "@slack/bolt";
import type { Chart } from "../../src/answer/outcome.ts";
import { truncate } from "../../src/text/clean.ts";

// The limits of Slack's own chart block.
const MOST_SERIES = 12;
const MOST_POINTS = 20;
const LONGEST_TITLE = 50;
const LONGEST_LABEL = 20;

/** Gives nothing for a chart that the block can't show faithfully. */
export function chartBlock({
  kind,
  title,
  labels: fullLabels,
  series: fullSeries,
}: Chart): types.DataVisualizationBlock | undefined {
  const labels = fullLabels.map((label) => truncate(label, LONGEST_LABEL));
  const names = fullSeries.map(({ name }) => truncate(name, LONGEST_LABEL));
  const areDistinct = (texts: string[]): boolean => new Set(texts.filter(Boolean)).size === texts.length;
  const isComplete = fullSeries.every(({ values }) => !values.includes(null));
  if (
    labels.length > MOST_POINTS ||
    names.length > MOST_SERIES ||
    !areDistinct(labels) ||
    !areDistinct(names) ||
    !isComplete
  ) {
    return undefined;
  }
  const series = fullSeries.map(({ values }, s) => ({
    name: names[s] ?? "",
    data: labels.map((label, i) => ({ label, value: values[i] ?? 0 })),
  }));
  return {
    type: "data_visualization",
    title: truncate(title, LONGEST_TITLE),
    chart: { type: kind, series, axis_config: { categories: labels } },
  };
}
