import { createCanvas, loadImage } from "@napi-rs/canvas";
import { describe, expect, it } from "vitest";
import { type Chart, renderChart } from "../../src/tables/chart.ts";

const CHART: Chart = { kind: "bar", title: "Выручка", labels: ["A", "B"], series: [{ name: "n", values: [1, 3] }] };

/** How many pixels of each half of the picture have the first series' colour, and the colour of its corner. */
async function look(chart: Chart) {
  const image = await loadImage(Buffer.from(await renderChart(chart)));
  const context = createCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  const halves = [0, 0];
  for (let i = 0; i < data.length; i += 4) {
    if (data[i] === 0 && data[i + 1] === 0x72) halves[Number((i / 4) % image.width > image.width / 2)]++;
  }
  return { left: halves[0], right: halves[1], corner: [...data.slice(0, 4)] };
}

describe("a chart", () => {
  it("draws bars in proportion, on white", async () => {
    const { left, right, corner } = await look(CHART);
    expect(right / left).toBeCloseTo(3, 1);
    expect(corner).toEqual([255, 255, 255, 255]);
  });

  it("leaves a gap in a line where a value is missing", async () => {
    const series = [{ name: "n", values: [1, 2, null, null, null, null] }];
    const { left, right } = await look({ ...CHART, kind: "line", labels: [..."abcdef"], series });
    expect([left > 0, right]).toEqual([true, 0]);
  });
});
