import { createRequire } from "node:module";
import type { ChartConfiguration, ChartItem } from "chart.js";
import { lazy } from "../runtime/lazy.ts";
import { truncate } from "../text/clean.ts";

/** A series from a table, for the platforms to draw. */
export interface Chart {
  kind: "bar" | "line";
  title: string;
  labels: string[];
  series: { name: string; values: (number | null)[] }[];
}

export const FONT_NAME = "Footnote Sans";
/** The others are for Chinese, Japanese and Korean, where the machine has them. */
export const FONT_FAMILIES = `"${FONT_NAME}", "Noto Sans CJK SC", "PingFang SC", "Microsoft YaHei", sans-serif`;
const WIDTH = 720;
const HEIGHT = 400;
/** Sharp on the dense screens that chat is read on. */
const PIXEL_RATIO = 2;
const BAR_HEIGHT = 22;
const MOST_UPRIGHT_BARS = 12;
const UPRIGHT_LABEL_CHARACTERS = 72;
const MOST_MARKED_POINTS = 40;
const LONGEST_LABEL = 32;
const LONGEST_TITLE = 70;
// Okabe and Ito's palette, which people with colour blindness can tell apart.
const COLORS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7"];

const libraries = lazy(async () => {
  const [canvas, chartJs] = await Promise.all([import("@napi-rs/canvas"), import("chart.js/auto")]);
  // A container has no fonts of its own. This one covers Latin, Greek, Cyrillic, Hebrew and Arabic.
  const file = createRequire(import.meta.url).resolve("dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
  canvas.GlobalFonts.registerFromPath(file, FONT_NAME);
  Object.assign(chartJs.Chart.defaults.font, { family: FONT_FAMILIES, size: 13 });
  chartJs.Chart.defaults.color = "#333";
  return { createCanvas: canvas.createCanvas, ChartJs: chartJs.Chart };
});

/** Draws a chart as a PNG. */
export async function renderChart(chart: Chart): Promise<Uint8Array> {
  const { createCanvas, ChartJs } = await libraries.get();
  const { labels, series } = chart;
  const longest = Math.max(...labels.map((label) => label.length));
  const sideways =
    chart.kind === "bar" && (labels.length > MOST_UPRIGHT_BARS || longest * labels.length > UPRIGHT_LABEL_CHARACTERS);
  const canvas = createCanvas(
    WIDTH,
    sideways ? HEIGHT / 3 + labels.length * BAR_HEIGHT * (1 + series.length / 3) : HEIGHT,
  );
  const drawn = new ChartJs(canvas as unknown as ChartItem, configuration(chart, sideways));
  try {
    // On a transparent picture, dark text would be lost in a dark theme.
    const context = canvas.getContext("2d");
    context.globalCompositeOperation = "destination-over";
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    return await canvas.encode("png");
  } finally {
    drawn.destroy();
  }
}

function configuration({ kind, title, labels, series }: Chart, sideways: boolean): ChartConfiguration<Chart["kind"]> {
  const labelAxis = {
    grid: { display: false },
    ticks: { autoSkip: kind === "line", autoSkipPadding: 16, maxRotation: 0 },
  };
  const valueAxis = { beginAtZero: true, grid: { color: "#e8e8e8" }, ticks: { maxTicksLimit: 7, maxRotation: 0 } };
  return {
    type: kind,
    data: {
      labels: labels.map((label) => truncate(label, LONGEST_LABEL)),
      datasets: series.map(({ name, values }, i) => ({
        label: truncate(name, LONGEST_LABEL),
        data: values,
        backgroundColor: COLORS[i % COLORS.length],
        borderColor: COLORS[i % COLORS.length],
        borderWidth: kind === "line" ? 2 : 0,
        pointRadius: labels.length > MOST_MARKED_POINTS ? 0 : 3,
      })),
    },
    options: {
      responsive: false,
      animation: false,
      devicePixelRatio: PIXEL_RATIO,
      locale: "en",
      indexAxis: sideways ? "y" : "x",
      layout: { padding: 16 },
      scales: sideways ? { x: valueAxis, y: labelAxis } : { x: labelAxis, y: valueAxis },
      plugins: {
        title: { display: true, text: truncate(title, LONGEST_TITLE), font: { size: 16, weight: "normal" } },
        legend: { display: series.length > 1, position: "bottom" },
      },
    },
  };
}
