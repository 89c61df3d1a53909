import { describe, expect, test } from "vitest";
import { scaleFor } from "../../../adapters/console/ui/scale.ts";
import { saveCollection } from "../../../src/access/collections.ts";
import { answer } from "../../../src/answer/answer.ts";
import { createLanguageModel } from "../../../src/models/language/providers.ts";
import { giveFeedback } from "../../../src/quality/feedback.ts";
import { before, DAY } from "../../../src/quality/time.ts";
import { modelServer } from "../../fakes/model-server.ts";
import { PARKING, PRIVATE, TEAM, useLoop } from "../../quality/loop.ts";
import { answerWith } from "../../support/drafts.ts";
import { MARKUP, reader } from "./reader.ts";

const loop = useLoop();
const reviewer = () => reader(loop.app, "reviewer");

async function disputed(question = PARKING, comment = "It is 45 now.") {
  const { id } = await loop.ask(question);
  await giveFeedback(loop.app.db, {
    answerId: id,
    person: "slack:@U1",
    at: new Date(),
    reasons: ["outdated"],
    comment,
  });
  return id;
}

describe("Review", () => {
  test("shows the evidence, and the judge only after a verdict, whose correction answers the next asker", async () => {
    const id = await disputed();
    const me = await reviewer();
    const item = await me.post("/review/take");
    expect(item.text).toContain("Evidence1 handbook.md HandbookThe parking permit costs 40 euros a month.");
    expect(item.text).toContain("OutdatedIt is 45 now.");
    expect(item.text).toContain("Your hold ends");
    const trace = await me.get(`/answers/${id}`);
    expect(item.html + trace.html).not.toMatch(/free checks|Judged good|@U1/);

    const verdict = { verdict: "wrong", correction: "It costs 45 euros a month.", factual: "1", fluency: "" };
    const outcome = await me.post(item.location ?? "", verdict);
    expect(outcome.text).toMatch(
      /closed as wrong\. Fact \d+ now answers.*free checks, no language model\) found it good/,
    );
    expect((await loop.ask(PARKING)).outcome).toMatchObject({ status: "approved" });
    expect((await me.get(outcome.links["See the trace T"])).text).toMatch(
      /It costs 45 euros a month\.Factual correctness 1\/5$/,
    );
    expect((await me.post(item.location ?? "", { verdict: "correct" })).text).toContain("that verdict stands");
    expect((await me.get("/quality/judge")).rows("Judges")).toEqual([["free checks", "1", "0.00", "–", "0%", "0%"]]);
  });

  test("gives an item to one reviewer at a time, until they skip it or choose another", async () => {
    await disputed();
    await disputed("When are laptops replaced?");
    const [me, other] = [await reviewer(), await reader(loop.app, "admin")];
    const first = (await me.post("/review/take")).location ?? "";
    const item = first.split("/").at(-1) ?? "";

    expect((await other.get("/review")).rows("The review queue")[1]?.[0]).toBe(`${PARKING} With another reviewer`);
    expect((await other.post("/review/take", { item })).text).toContain("Another reviewer has item");
    expect((await other.post(first, { verdict: "correct" })).text).toContain("Another reviewer has item");

    const second = (await me.post(`${first}/skip`)).location;
    expect(second).not.toBe(first);
    expect((await me.post("/review/take", { item })).location).toBe(first);
    expect((await other.post("/review/take")).location).toBe(second);
  });

  test("refuses a verdict that is missing or badly rated, and leaves the item open", async () => {
    await disputed();
    const me = await reviewer();
    const path = (await me.post("/review/take")).location ?? "";
    for (const fields of [
      {},
      { verdict: "fine" },
      { verdict: "wrong", safety: "6" },
      { verdict: "wrong", safety: "x" },
    ])
      expect((await me.post(path, fields as Record<string, string>)).status).toBe(400);
    expect((await me.get("/review")).text).toContain("1 waiting for you");
  });
});

describe("Quality", () => {
  test("draws each day's figures with their n and interval, against the days before", async () => {
    const at = new Date();
    await loop.seed(3, { at, vote: "up", scores: { adherence: true } });
    await loop.seed(1, { at, vote: "down", scores: { adherence: false }, sampled: false });
    await loop.seed(1, { at, status: "refused", surface: "api" });
    await loop.seed(2, { at: before(at, 10 * DAY), vote: "up" });
    const me = await reviewer();

    const week = await me.get("/quality?days=7");
    expect(week.text).toContain("Votes in favour75%30–95%, n = 4Down from 100%");
    expect(week.rows("Questions").map(([, ...counts]) => counts.join("+"))).toEqual([...Array(6).fill("0+0"), "4+1"]);
    expect(week.rows("Grounded").map(([, rate]) => rate)).toEqual([...Array(6).fill("–"), "100% (44–100%, n = 3)"]);
    expect(week.html).not.toMatch(/NaN|Infinity|undefined/);

    const channels = await me.get("/quality/channels?days=7");
    expect(channels.rows("Channels").map((row) => row.slice(0, 2))).toEqual([
      ["slack", "4"],
      ["API", "1"],
    ]);
    expect((await me.get(channels.links.API)).text).toContain("Questions11 refused");
  });

  test("says what to do on each part while there is nothing to show", async () => {
    const me = await reviewer();
    const advice = {
      "/quality": "Ask a question",
      "/quality/models": "Ask a question",
      "/quality/gaps": "which document to write next",
      "/quality/judge": "Review answers",
      "/quality/alerts": "Set alerts.channel",
      "/answers": "Ask a question",
      "/answers?q=parking": "Try fewer words",
      "/review": "Look through the answers",
    };
    for (const [path, words] of Object.entries(advice)) expect((await me.get(path)).text).toContain(words);
  });

  test.each([
    [[0], [0, 1]],
    [[1], [0, 1]],
    [[9], [0, 5, 10]],
    [
      [3, 49],
      [0, 20, 40, 60],
    ],
    [
      [-12, 30],
      [-20, 0, 20, 40],
    ],
    [
      [0.5, 1.9],
      [0, 0.5, 1, 1.5, 2],
    ],
  ])("an axis for %j has the round ticks %j", (values, ticks) => {
    expect(scaleFor(values).ticks).toEqual(ticks);
  });
});

describe("Answers", () => {
  test("pages what is filtered, and exports all of it with formulas as text", async () => {
    const question = '=HYPERLINK("http://example.com")';
    await loop.seed(26, { at: new Date("2026-03-02T23:59Z"), question, status: "refused" });
    await loop.seed(1, { at: new Date("2026-03-03T00:00Z"), status: "refused" });
    const me = await reviewer();

    const first = await me.get("/answers?from=2026-03-02&to=2026-03-02&vote=");
    expect(first.rows("Answers")).toHaveLength(25);
    expect((await me.get(first.links.Older)).rows("Answers")).toHaveLength(1);

    const csv = await me.fetch(first.links.CSV);
    expect(csv.headers.get("content-disposition")).toContain('attachment; filename="answers.csv"');
    const [header, ...rows] = (await csv.text()).trimEnd().split("\r\n");
    expect(header).toMatch(/^id,askedAt,surface,channel,question,/);
    expect(rows).toEqual(
      Array(26).fill(expect.stringMatching(/^[\da-f-]{36},2026-03-02T23:59:00.000Z,slack,slack,"'=HYPERLINK\(/)),
    );
    const lines = (await (await me.fetch(first.links["JSON Lines"])).text()).trimEnd().split("\n");
    expect(lines.map((line) => JSON.parse(line).question)).toEqual(Array(26).fill(question));

    for (const query of ["from=2026-02-30", "status=fine", "cursor=9", `q=${"a".repeat(201)}`])
      expect((await me.get(`/answers?${query}`)).status).toBe(400);
  });

  test("traces each check and model call of an answer", async () => {
    const model = await modelServer();
    const { config } = loop.with({}, model.env());
    const app = { ...loop.app, config, models: { ...loop.app.models, llm: createLanguageModel(config) } };
    try {
      const quote = "Laptops are replaced every three years.";
      answerWith(model, [
        { text: "The parking permit costs 40 euros a month." },
        { text: "Laptops are replaced every five years.", quote },
      ]);
      const { id } = await answer({ text: PARKING, history: [], audience: TEAM, origin: { surface: "cli" } }, app);
      const trace = await (await reviewer()).get(`/answers/${id}`);
      expect(trace.text).toContain("PassedThe parking permit costs 40 euros a month.Free checks: nothing found.");
      expect(trace.text).toMatch(/FailedLaptops are replaced every five years\.The number check failed it/);
      expect(trace.text).toMatch(/RoutePassages.*Prompt versionbuilt-in \([\da-f]{12}\).*Search\d.*Draft\d.*Verify\d/);
      expect(trace.rows("Model calls").map(([task]) => task)).toEqual(["draft", "audit", "correct"]);
    } finally {
      await model.close();
    }
  });
});

test("no page shows a reviewer what was asked in a private channel, or cited from a closed document", async () => {
  await saveCollection(loop.app.db, { name: "board", visibility: "channels", places: PRIVATE.places });
  await loop.app.add("merger.md", "The merger with Initech closes in June.", { collection: "board" });
  const { id } = await loop.ask("When does the merger close?", PRIVATE);
  await loop.vote(id, "down");
  const [operator, admin] = [await reader(loop.app, "operator"), await reader(loop.app, "admin")];
  const item = (await operator.post("/review/take")).location ?? "";

  const paths = [
    "/review",
    item,
    "/answers",
    `/answers/${id}`,
    "/answers/export",
    "/quality?days=1",
    "/quality/channels",
    "/quality/gaps",
  ];
  for (const path of paths) {
    expect((await operator.get(path)).html, path).toMatch(/merger|slack:G1/);
    expect((await admin.get(path)).html, path).not.toMatch(/merger|slack:G1/);
  }
  expect((await admin.post(item, { verdict: "wrong" })).status).toBe(404);
  expect((await admin.post("/review/take", { item: item.split("/").at(-1) ?? "" })).status).toBe(404);
});

test("markup in a document, its name, a question, a comment or a correction stays text", async () => {
  await loop.app.add(`${MARKUP}.txt`, `The canteen opens at noon ${MARKUP} on weekdays.`);
  const id = await disputed(`When does the canteen open? ${MARKUP}`, MARKUP);
  const me = await reviewer();
  const pages = [await me.get("/review"), await me.post("/review/take"), await me.get("/quality/gaps")];
  pages.push(await me.post(pages[1]?.location ?? "", { verdict: "wrong", correction: MARKUP }));
  for (const path of ["/answers", `/answers/${id}`, `/quality?model=${encodeURIComponent(MARKUP)}`])
    pages.push(await me.get(path));

  for (const { text, images } of pages) {
    expect(text).toContain(MARKUP);
    expect(images).toBe(0);
  }
});
