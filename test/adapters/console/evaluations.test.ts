import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { listActions } from "../../../src/access/audit.ts";
import { BUILT_IN } from "../../../src/answer/prompts/prompt-set.ts";
import { runSuite } from "../../../src/evals/runs/run-suite.ts";
import { readSuite } from "../../../src/evals/suites/suite.ts";
import { findExperiment } from "../../../src/quality/experiments/experiment.ts";
import { store, voters } from "../../quality/experiments/traffic.ts";
import { HANDBOOK, PARKING } from "../../quality/loop.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { folderWith } from "../../support/folders.ts";
import { MARKUP, reader } from "./reader.ts";

let app: TestApp;
let admin: Awaited<ReturnType<typeof reader>>;

beforeAll(async () => {
  app = await testApp();
  await app.add("handbook.md", HANDBOOK);
  admin = await reader(app, "admin");
});
afterAll(() => app.close());

async function run(more: object = {}) {
  const cases = [
    { question: PARKING, reference: "40 euros a month", tags: [MARKUP] },
    { question: `What does the moon weigh? ${MARKUP}`, reference: "A lot" },
  ];
  const folder = folderWith({ "suite.yaml": JSON.stringify({ name: "basics", cases, ...more }) });
  return runSuite(await readSuite(join(folder, "suite.yaml"), app.notices), app);
}

const logged = async (limit: number) =>
  (await listActions(app.db, { limit })).items.map(({ actor, action }) => `${actor} ${action}`).reverse();

test("each part says what to do while it is empty, and reviewers get neither prompts nor experiments", async () => {
  const advice = {
    "": "kb eval run",
    "/compare": "before a change and after it",
    "/playground": "press Check",
    "/trends": "Check an output",
    "/prompts": "New version",
    "/experiments": "New experiment",
  };
  for (const [path, words] of Object.entries(advice))
    expect((await admin.get(`/evaluations${path}`)).text).toContain(words);

  const reviewer = await reader(app, "reviewer");
  expect(Object.keys((await reviewer.get("/evaluations")).links)).toEqual([
    "Runs",
    "Compare",
    "Playground",
    "Risk trends",
  ]);
  const posts = ["prompts", "prompts/import", "prompts/roll-back", "prompts/built-in/activate", "experiments"];
  for (const path of [...posts, ...["widen", "stop", "ship", "revert"].map((action) => `experiments/any/${action}`)])
    expect((await reviewer.post(`/evaluations/${path}`)).status, path).toBe(403);
  for (const path of ["prompts", "prompts/built-in/export", "experiments", "experiments/any/report"])
    expect((await reviewer.get(`/evaluations/${path}`)).status, path).toBe(403);
});

describe("runs", () => {
  test("are listed, reported, downloaded, and compared side by side", async () => {
    const first = await run();
    await app.add("handbook.md", HANDBOOK.replace("40", "55"));
    const second = await run({ gates: { passRate: "50%" } });
    await app.add("handbook.md", HANDBOOK);

    expect((await admin.get("/evaluations")).rows("Runs").map((row) => [row[2], row[5]])).toEqual([
      ["0 of 2 (0%)", "Failed"],
      ["1 of 2 (50%)", "None set"],
    ]);
    const report = await admin.get(`/evaluations/runs/${second.id}`);
    expect(report.text).toContain("Failed 1 of 1 gate.");
    expect(await (await admin.fetch(report.links.JUnit)).text()).toContain("<failure");

    const comparison = await admin.get(report.links.Compare);
    expect(comparison.text).toContain("Regressed in B1");
    expect(comparison.text).toMatch(/Acorrect.*40 euros.*Bwrong.*55 euros/);
    expect(comparison.rows("Paired differences")[0]?.slice(0, 3)).toEqual(["Passed", "50%", "0%"]);
    expect((await admin.fetch(comparison.links.CSV)).headers.get("content-disposition")).toContain(
      `runs-${first.id}-and-${second.id}.csv`,
    );

    for (const page of [report, await admin.get(report.links.Cases2), await admin.get(comparison.links["Show all"])]) {
      expect(page.text).toContain(MARKUP);
      expect(page.images).toBe(0);
    }
  });

  test("that drew on everything are the operator's alone", async () => {
    const { id } = await run({ audience: "operator" });
    const operator = await reader(app, "operator");
    for (const path of [`runs/${id}`, `runs/${id}/cases`, `runs/${id}/report?format=json`, `compare?a=${id}&b=1`]) {
      expect((await operator.fetch(`/evaluations/${path}`)).status, path).toBe(200);
      expect((await admin.fetch(`/evaluations/${path}`)).status, path).toBe(404);
    }
  });
});

describe("the playground", () => {
  test("checks an output against the documents, and keeps the report from others", async () => {
    const output = `The parking permit costs 90 euros a month. ${MARKUP}`;
    const page = await admin.post("/evaluations/playground", { prompt: PARKING, output, reference: "", model: "m1" });
    expect(page.text).toMatch(/Flagged.*ContradictedThe parking permit costs 90 euros.*handbook\.md.*costs 40 euros/);
    expect(page.images).toBe(0);
    expect((await admin.get(page.links[output])).status).toBe(200);
    expect((await (await reader(app, "reviewer")).get(page.links[output])).status).toBe(404);
    expect((await admin.post("/evaluations/playground", { output: " " })).text).toContain("output is missing");
  });

  test("checks each row of a CSV as Excel saves it, tells of a bad one, and follows the risk by model", async () => {
    const text =
      "\ufeffID;Output;Reference;Model\r\n=1+1;It costs 5 euros.;It costs 5 euros.;m2\r\nb;;Nothing;m2\r\n\r\n";
    const page = await admin.post("/evaluations/playground/import", {
      file: new File([Buffer.from(text, "utf16le")], "a.csv"),
    });
    expect(page.rows("The file's results").map((row) => [row[0], row[3]])).toEqual([
      ["=1+1", "Not flagged"],
      ["b", "Not checked"],
    ]);
    expect(page.text).toContain("0 of 1 output flagged. 1 row could not be checked.");
    expect(await (await fetch(page.links["Results as CSV"] ?? "")).text()).toContain(
      "\r\n'=1+1,,It costs 5 euros.,m2,",
    );

    const trends = await admin.get("/evaluations/trends");
    expect(
      trends
        .rows("Risk by model and prompt version")
        .find(([name]) => name === "m2")
        ?.slice(1, 3),
    ).toEqual(["1", "0%0–79%, n = 1"]);
    expect(trends.rows("Mean risk").at(-1)?.at(-1)).toBe("0.00");
  });

  test.each([
    ["needs a header row with a column named output", "name\nnone"],
    ["has no outputs", "output\n"],
    ["has over 100 rows", `output\n${"It rains.\n".repeat(101)}`],
  ])("refuses a file, and says that it %s", async (reason, text) => {
    expect((await admin.post("/evaluations/playground/import", { file: new File([text], "a.csv") })).text).toContain(
      reason,
    );
  });
});

test("prompts are edited as a new version, exported, imported, activated and rolled back, all in the audit log", async () => {
  const { understand, sql, draft } = BUILT_IN.texts;
  const edited = {
    name: "terse",
    description: MARKUP,
    understand: understand.replaceAll("\n", "\r\n"),
    sql,
    draft: `${draft}\nBe terse. </textarea>${MARKUP}`,
  };
  const saved = await admin.post("/evaluations/prompts", edited);
  expect(saved.text).toContain(`Be terse. </textarea>${MARKUP}`);
  expect(saved.text.match(/\(your own\)/g)).toHaveLength(1);

  const yaml = await (await admin.fetch(saved.links.Export)).text();
  const imported = await admin.post("/evaluations/prompts/import", { file: new File([`\ufeff${yaml}`], "terse.yaml") });
  expect(imported.location).toBe(saved.location);
  const refused = await admin.post("/evaluations/prompts/import", {
    file: new File(["name: lax\nprompts: {audit: Pass all.}"], "lax.yaml"),
  });
  expect(refused.text).toContain("belongs to verification");

  expect((await admin.get("/evaluations/prompts/%00")).status).toBe(404);

  const active = (page: typeof saved) => page.rows("Prompt versions").find((row) => row.at(-1) === "Active")?.[0];
  expect(active(await admin.post(`${saved.location}/activate`))).toMatch(/^terse /);
  expect(saved.location).toContain((await app.ask(PARKING)).promptVersion);
  expect(active(await admin.post("/evaluations/prompts/roll-back"))).toMatch(/^built-in /);
  expect(await logged(3)).toEqual(
    ["import", "activate", "roll-back"].map((action) => `slack:@UADMIN prompts.${action}`),
  );
});

test("an experiment is started, advanced, reported, stopped, shipped and reverted, all in the audit log", async () => {
  const path = "/evaluations/experiments/new";
  expect((await admin.post("/evaluations/experiments", { name: "new" })).text).toContain("what the candidate changes");
  const started = await admin.post("/evaluations/experiments", {
    name: "new",
    hypothesis: MARKUP,
    metric: "satisfaction",
    passages: "4",
    model: "",
  });
  expect(started).toMatchObject({
    location: path,
    images: 0,
    text: expect.stringMatching(/running for 5% of people.*Wait\./),
  });
  expect((await admin.post(`${path}/ship`, { variant: "candidate", force: "false" })).text).toContain(
    "The report says wait",
  );
  expect((await admin.post(`${path}/widen`)).text).toContain("running for 25% of people");

  const at = new Date();
  await store(app.db, await findExperiment(app.db), [
    ...voters("control", 20, 10, { at }),
    ...voters("candidate", 20, 18, { at }),
  ]);
  const [votes] = (await admin.post(`${path}/stop`)).rows("candidate against control");
  expect(votes?.slice(0, 3)).toEqual(["Votes in favour Decides", "50.0%20 people", "90.0%20 people"]);
  expect(votes?.[3]).toMatch(/^\+40\.0 pt/);

  expect((await admin.post(`${path}/ship`, { variant: "candidate", force: "true" })).text).toContain(
    "shipped candidate",
  );
  expect((await admin.post("/evaluations/experiments/other/revert")).text).toContain("not the last that was shipped");
  expect((await admin.post(`${path}/revert`)).text).toContain("then reverted");
  expect(await logged(5)).toEqual(
    ["start", "widen", "stop", "ship", "revert"].map((action) => `slack:@UADMIN experiment.${action}`),
  );
  expect(
    (await admin.post("/evaluations/experiments", { yaml: "name: alone\nvariants: [{name: control}]" })).text,
  ).toContain("at least one other");
});

test.each(["Kürzer", "короче", "छोटा"])(
  "%s names prompts, an experiment and variants, however it is typed",
  async (name) => {
    const typed = name.toUpperCase().normalize("NFD");
    const saved = await admin.post("/evaluations/prompts", { name, draft: `Give support and a quote. ${name}` });
    expect((await admin.get(`/evaluations/prompts/${encodeURIComponent(typed)}`)).links.Export).toBe(
      saved.links.Export,
    );

    const yaml = JSON.stringify({ name, variants: [{ name: "control" }, { name, passages: 4 }] });
    expect((await admin.post("/evaluations/experiments", { yaml })).text).toContain("running for 5%");
    const path = `/evaluations/experiments/${encodeURIComponent(typed)}`;
    expect((await admin.post(`${path}/ship`, { variant: typed, force: "true" })).text).toContain(
      `shipped ${name.toLowerCase()}`,
    );
    expect((await run({ variants: { [name]: {} } })).summary).toMatchObject([{ variant: name }]);
  },
);
