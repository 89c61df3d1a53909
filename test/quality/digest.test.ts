import { describe, expect, test } from "vitest";
import { saveCollection } from "../../src/access/collections.ts";
import { buildDigest } from "../../src/quality/digest/digest.ts";
import { sendDueDigests } from "../../src/quality/digest/schedule.ts";
import { digestText } from "../../src/quality/digest/text.ts";
import { clusterGaps } from "../../src/quality/gaps/cluster.ts";
import { after, before, DAY, MINUTE } from "../../src/quality/time.ts";
import { renderChart } from "../../src/tables/chart.ts";
import { GUESTS, PARKING, PRIVATE, TEAM, useLoop } from "./loop.ts";

const loop = useLoop();
const NOW = new Date("2026-12-14T09:00Z");

test("a busy week has exact figures, each against the week before, and a chart", async () => {
  const [at, earlier] = [before(NOW, DAY), before(NOW, 8 * DAY)];
  await loop.seed(27, { at, ms: 1200, cost: 0.004, vote: "up", scores: { adherence: true } });
  await loop.seed(3, { at, ms: 5000, cost: 0.004, vote: "down", scores: { adherence: false } });
  await loop.seed(10, { at, ms: 200, cost: 0, status: "refused", scores: { adherence: false }, sampled: false });
  await loop.seed(50, { at, surface: "eval", vote: "down" });
  await loop.seed(1, { at: NOW });
  await loop.seed(20, { at: earlier, ms: 1200, cost: 0.002, vote: "up", scores: { adherence: true } });

  const digest = await buildDigest(loop.app, TEAM, NOW);
  expect(digestText(digest).split("\n").filter(Boolean)).toEqual([
    "**Weekly digest, 7 Dec to 14 Dec**",
    "- **Questions:** 40 (up from 20)",
    "- **Answered:** 30, or 75% (down from 100%)",
    "- **Refused:** 10, or 25% (up from 0%)",
    "- **Votes:** 27 👍 and 3 👎; in favour, 90% (down from 100%)",
    "- **Grounded:** 90% (down from 100%). 95% interval 74% to 97%, from 30 sampled answers judged by openai/judge.",
    "- **Time to answer:** median 1.2 s (unchanged); 95th percentile 5.0 s (up from 1.2 s)",
    "- **Cost:** 0.12 (up from 0.04); a question, 0.003 (up from 0.002)",
    "**Review backlog:** empty",
  ]);
  expect(digestText({ ...digest, week: { ...digest.week, judges: ["free checks", "openai/judge"] } })).toContain(
    "judged by the free checks (no language model) and openai/judge.",
  );
  expect(digest.chart).toMatchObject({
    labels: ["7 Dec", "14 Dec"],
    series: [{ values: [100, 75] }, { values: [100, 90] }, { values: [100, 90] }],
  });
  expect(Buffer.from(await renderChart(digest.chart)).toString("latin1", 1, 4)).toBe("PNG");
});

test("a quiet week says so, and shows no empty figures", async () => {
  await loop.seed(3, { at: before(NOW, 8 * DAY) });
  const digest = await buildDigest(loop.app, TEAM, NOW);
  expect(digestText(digest)).toBe(
    "**Weekly digest, 7 Dec to 14 Dec**\n\nNobody asked a question this week. The week before had 3 questions.\n\n**Review backlog:** empty",
  );
  expect(digest.chart).toBeUndefined();
});

test("it names no document and no question that its channel may not see", async () => {
  await saveCollection(loop.app.db, { name: "board", visibility: "channels", places: PRIVATE.places });
  await loop.app.add("layoffs.md", "The layoffs begin in March.", { collection: "board" });
  await loop.vote((await loop.ask("When do the layoffs begin?", PRIVATE)).id, "down");
  await loop.ask(PARKING);
  await loop.ask("Is there a **sauna**?");
  await clusterGaps(loop.app);
  const textFor = async (viewer: typeof TEAM) =>
    digestText(await buildDigest(loop.app, viewer, after(new Date(), MINUTE)));
  expect(await textFor(PRIVATE)).toContain("**Most disputed:** layoffs.md (1 👎)");
  expect(await textFor(TEAM)).toContain(
    "1. “Is there a \\*\\*sauna\\*\\*?” (1 person)\n\n**Most cited:** handbook.md (1 answer)",
  );
  expect(await textFor(TEAM)).not.toContain("layoffs");
  expect(await textFor(GUESTS)).not.toMatch(/sauna|handbook|layoffs|Questions/);
});

describe("the schedule", () => {
  /** Has two workers look at each of these times, and gives how many digests there were after each. */
  async function sentAt(times: string[], digest: object = {}) {
    const app = loop.with({ digest: { channel: "slack:C1", timeZone: "Europe/Berlin", ...digest } });
    const counts = [];
    for (const time of times) {
      await Promise.all([1, 2].map(() => sendDueDigests(app, async () => TEAM, new Date(time))));
      counts.push((await loop.announced()).length);
    }
    return counts;
  }

  test("sends one a week at the local time, across the new year and a clock that is set back", async () => {
    const times = [
      "2026-12-23T12:00Z",
      "2026-12-28T07:59Z",
      "2026-12-28T08:00Z",
      "2026-12-20T08:00Z",
      "2027-01-03T23:30Z",
      "2027-01-04T08:00Z",
    ];
    expect(await sentAt(times)).toEqual([0, 0, 1, 1, 1, 2]);
  });

  test("sends one in the hour that summer time skips, and one in the hour that it repeats", async () => {
    const night = { day: "Sunday", time: "02:30" };
    expect(await sentAt(["2026-03-28T12:00Z", "2026-03-29T00:59Z", "2026-03-29T01:30Z"], night)).toEqual([0, 0, 1]);
    const [earlier = 0, ...later] = await sentAt(
      ["2026-10-24T12:00Z", "2026-10-25T00:30Z", "2026-10-25T01:30Z", "2026-10-25T02:30Z"],
      night,
    );
    expect(later).toEqual(Array(3).fill(earlier + 1));
  });

  test("sends missed ones late, each for its own week, and no second one when the day is changed", async () => {
    expect(await sentAt(["2026-12-01T12:00Z", "2026-12-16T12:00Z"])).toEqual([0, 2]);
    expect(await loop.announced()).toEqual([
      expect.stringContaining("30 Nov to 7 Dec"),
      expect.stringContaining("7 Dec to 14 Dec"),
    ]);
    expect(await sentAt(["2026-12-18T12:00Z"], { day: "friday" })).toEqual([2]);
  });

  test.each([
    [{ timeZone: "Mars/Olympus" }, "digest.timeZone"],
    [{ time: "25:00" }, "digest.time"],
    [{ channel: "#general" }, "slack:C024BE91L"],
  ])("refuses the setting %o", (digest, message) => {
    expect(() => loop.with({ digest })).toThrow(message);
  });
});
