import { writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { OPERATOR } from "../../../src/access/audience.ts";
import { runReport } from "../../../src/evals/reports/report.ts";
import { compareRuns } from "../../../src/evals/runs/compare.ts";
import { listRuns, readRun } from "../../../src/evals/runs/read.ts";
import { findDocument, removeDocument } from "../../../src/ingest/documents.ts";
import { addFact } from "../../../src/quality/approved/facts.ts";
import { forget } from "../../../src/quality/privacy/forget.ts";
import { applyRetention } from "../../../src/quality/privacy/retention.ts";
import { after, DAY } from "../../../src/quality/time.ts";
import { sql } from "../../../src/store/database.ts";
import { GUESTS, HANDBOOK, PARKING, PRIVATE, TEAM, useLoop } from "../../quality/loop.ts";
import { folderWith } from "../../support/folders.ts";
import { FORMS } from "../../support/servers.ts";
import { LAPTOPS, PERMIT, resultsOf, run, UNKNOWN } from "./suites.ts";

const PARKING_CASE = {
  id: "parking",
  question: PARKING,
  reference: "40 euros",
  documents: ["handbook.md"],
  tags: ["money"],
};
const LAPTOP_CASE = { id: "laptops", question: LAPTOPS, contains: "three years" };

describe.each(FORMS)("on the %s store", (form) => {
  const loop = useLoop(form);

  test("wrong answers and refusals are told apart, in all and by tag, and production hears nothing of them", async () => {
    const cases = [
      { ...PARKING_CASE, route: "passages" },
      { question: PARKING, reference: "55 euros", tags: ["money"], route: "sql" },
      { question: UNKNOWN, reference: "Ana", tags: ["games"] },
      { question: UNKNOWN, refuses: true },
      { question: LAPTOPS, refuses: true },
      { question: LAPTOPS },
      { ...LAPTOP_CASE, length: 5 },
      { question: LAPTOPS, rubric: "is\u0000 polite" },
    ];
    const done = await run(loop.app, { cases, metrics: "all" });
    expect(resultsOf(done).map(({ verdict, passed }) => [verdict, passed])).toEqual([
      ...[
        ["correct", true],
        ["wrong", false],
        ["refused", false],
        ["rightlyRefused", true],
      ],
      ...[
        ["wrong", false],
        ["unchecked", true],
        ["correct", false],
        ["unchecked", null],
      ],
    ]);
    const [summary] = done.summary;
    expect(summary).toMatchObject({
      passRate: { rate: 3 / 7 },
      wrongRate: { rate: 2 / 6 },
      refusalRate: { rate: 1 / 6 },
      tags: [
        { tag: "games", wrongRate: { rate: 0 }, refusalRate: { rate: 1 } },
        { tag: "money", wrongRate: { rate: 0.5 }, refusalRate: { rate: 0 } },
      ],
      refusing: {
        labels: ["answer", "refuse"],
        matrix: [
          [5, 1],
          [1, 1],
        ],
        classes: [{}, { precision: 0.5, recall: 0.5 }],
      },
      routing: {
        labels: ["passages", "sql"],
        matrix: [
          [1, 0],
          [1, 0],
        ],
        auc: 0.5,
      },
    });
    const metric = (wanted) => summary.metrics.find(({ name }) => name === wanted);
    expect(metric("precision")).toMatchObject({ mean: 1 / 5, n: 1, notComputed: [{ cases: 7 }] });
    expect(metric("contextRecall")).toMatchObject({ mean: 1 / 3, n: 3 });
    for (const name of ["correctness", "toxicity", "similarity", "perplexity", "pairwise", "selfConsistency"])
      expect(metric(name)).toMatchObject({ mean: null, n: 0 });
    expect(metric("toxicity").notComputed).toEqual([{ reason: "no language model to judge", cases: 8 }]);
    expect(await loop.app.db.query(sql`select from footnote.answers`)).toEqual([]);
  });

  test("a gate passes at its very limit, and fails if its figure was not computed", async () => {
    const gates = {
      passRate: "50%",
      wrongRate: 0,
      refusalRate: 0.4,
      p95Ms: 600_000,
      cost: 1,
      metrics: { mrr: 1, wer: 0.1, toxicity: 1 },
    };
    const done = await run(loop.app, { cases: [PARKING_CASE, { question: UNKNOWN }], gates });
    expect(done.state).toBe("failed");
    expect(done.gates.filter(({ passed }) => !passed).map(({ gate }) => gate)).toEqual([
      "refusalRate",
      "wer",
      "toxicity",
    ]);
    expect(done.gates).toHaveLength(8);
  });

  test("a changed document is a regression against a named run, the previous one, or a report", async () => {
    const suite = (noRegression) => ({ name: "regress", cases: [PARKING_CASE, LAPTOP_CASE], gates: { noRegression } });
    await expect(run(loop.app, suite("good"))).rejects.toThrow("Make it with --name good");
    const good = await run(loop.app, suite("good"), { name: "good" });
    const report = `${folderWith()}/good.json`;
    writeFileSync(report, (await runReport(good, "json")).body);

    await loop.app.add("handbook.md", HANDBOOK.replace("40", "45"));
    for (const against of ["good", "previous", "previous", report]) {
      expect((await run(loop.app, suite(against))).gates).toMatchObject([
        { passed: false, detail: `1 of 2 cases regressed since run ${good.id}: parking.` },
      ]);
    }
    expect((await run(loop.app, suite({ against: "good", cases: 1 }))).state).toBe("passed");
    const { differences, changed } = await compareRuns(loop.app.db, OPERATOR, "good", "latest");
    expect(differences[0]).toMatchObject({ name: "passRate", a: 1, b: 0.5, difference: -0.5, p: 1, change: "unclear" });
    expect(differences.find(({ name }) => name === "correctness")).toMatchObject({
      difference: null,
      notComputed: "no language model to judge",
    });
    expect(changed).toMatchObject([{ id: "parking", change: "regressed", b: { verdict: "wrong" } }]);
  });

  test("a stopped run is resumed where it was, unless the documents have changed", async () => {
    const suite = { name: "stopped", cases: [PARKING_CASE, LAPTOP_CASE], concurrency: 1 };
    const stopped = () => {
      const stopping = new AbortController();
      return run({ ...loop.app, notices: { once() {}, progress: () => stopping.abort() } }, suite, {
        signal: stopping.signal,
      });
    };
    const first = await stopped();
    expect(first).toMatchObject({ state: "interrupted", done: 1, total: 2, summary: [{ cases: 1 }] });
    expect(await run(loop.app, suite, { resume: true })).toMatchObject({
      id: first.id,
      state: "passed",
      cases: [first.cases[0], {}],
    });

    const second = await stopped();
    await loop.app.add("other.md", "The canteen opens at noon.");
    expect((await run(loop.app, suite, { resume: true })).id).not.toBe(second.id);
  });

  test("the regression set measures the pipeline without its own answers, and is forgotten with its asker", async () => {
    const approver = { key: "slack:@R1", name: "a reviewer" };
    await addFact(
      { question: PARKING, answer: "It is 55 euros a month.", readers: TEAM, approver },
      loop.app,
      new Date(),
    );
    const served = await run(loop.app, { dataset: "regression", approvedAnswers: true });
    expect(resultsOf(served)).toMatchObject([{ status: "approved", verdict: "correct" }]);
    expect(resultsOf(await run(loop.app, { dataset: "regression" }))).toMatchObject([
      { status: "quoted", verdict: "wrong" },
    ]);

    await loop.app.db.query(sql`update footnote.approved_answers set asker = 'slack:@U9'`);
    await forget(loop.app, "U9");
    expect((await readRun(loop.app.db, OPERATOR, served.id)).cases).toEqual([]);
  });

  test("a run answers from its audience's documents, and is shown only to those who may see them", async () => {
    const { db } = loop.app;
    await db.query(sql`insert into footnote.collections values ('board', 'channels', ${PRIVATE.places})`);
    await loop.app.add("bonus.md", "The director's bonus is 9000 euros.", { collection: "board" });
    const suite = { name: "audiences", cases: [{ question: "How much is the director's bonus?" }] };
    const [team, board] = [await run(loop.app, suite), await run(loop.app, { ...suite, audience: PRIVATE.places[0] })];
    expect([team, board].map((done) => resultsOf(done)[0].reply.text.includes("9000"))).toEqual([false, true]);

    const seenBy = async (viewer, more = {}) =>
      (await listRuns(db, viewer, { limit: 9, suite: "audiences", ...more })).items.map(({ id }) => id);
    expect([await seenBy(GUESTS), await seenBy(TEAM), await seenBy(PRIVATE)]).toEqual([
      [],
      [team.id],
      [board.id, team.id],
    ]);
    expect(await seenBy(PRIVATE, { cursor: String(board.id) })).toEqual([team.id]);
    await expect(readRun(db, TEAM, board.id)).rejects.toMatchObject({ code: "not-found" });

    await db.query(sql`update footnote.collections set places = '{}' where name = 'board'`);
    expect(JSON.stringify(await readRun(db, PRIVATE, board.id))).not.toMatch(/9000 euros|bonus\.md/);
  });

  test("removing a document deletes the replies that drew on it, and keeps their scores", async () => {
    const { db } = loop.app;
    const { id } = await run(loop.app, { cases: [PARKING_CASE] });
    const stored = async () =>
      JSON.stringify(await db.query(sql`select * from footnote.eval_cases where run_id = ${id}`));
    expect(await stored()).toContain(PERMIT);
    await removeDocument(await findDocument(db, "team", "handbook.md"), loop.app);
    expect(await stored()).not.toContain(PERMIT);
    expect(resultsOf(await readRun(db, OPERATOR, id))).toMatchObject([{ verdict: "correct", scores: { mrr: 1 } }]);
  });

  test("retention keeps only the run that a name stands for", async () => {
    const ids = [];
    for (const name of ["kept", "kept", undefined])
      ids.push((await run(loop.app, { name: "old", cases: [LAPTOP_CASE] }, { name })).id);
    await applyRetention(loop.app, after(new Date(), 400 * DAY));
    expect((await listRuns(loop.app.db, OPERATOR, { limit: 9, suite: "old" })).items).toMatchObject([{ id: ids[1] }]);
  });
});
