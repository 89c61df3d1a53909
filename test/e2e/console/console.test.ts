// The console in a real Chromium. The tests share one browser and one store, and each builds on those before it.
import { readFile } from "node:fs/promises";
import type { Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { operator } from "../../../adapters/cli/operator.ts";
import { createLink } from "../../../src/access/links.ts";
import { checkHallucination } from "../../../src/evals/hallucination/check.ts";
import { parseRequest } from "../../../src/evals/hallucination/request.ts";
import { saveReport } from "../../../src/evals/hallucination/stored.ts";
import { startExperiment } from "../../../src/quality/experiments/lifecycle.ts";
import { castVote } from "../../../src/quality/votes.ts";
import { packagePath } from "../../../src/runtime/package.ts";
import { sql } from "../../../src/store/database.ts";
import { run } from "../../evals/runs/suites.ts";
import { type ModelServer, modelServer } from "../../fakes/model-server.ts";
import { designOf, store, voters } from "../../quality/experiments/traffic.ts";
import { type TestApp, testApp } from "../../support/app.ts";
import { axeFindings, type OpenConsole, openConsole } from "../../support/browser.ts";
import { skipsBrowser } from "../../support/chromium.ts";
import { answerWith, drafts } from "../../support/drafts.ts";

/** Taken for HTML, it would add an image, and the content security policy would report its handler. */
const MARKUP = "<img src=x onerror=alert(1)>";
const FILE = `${MARKUP}.txt`;
const SENTENCE = `The parking garage ${MARKUP} costs 40 euros a month.`;
const QUESTION = `What does the parking garage cost? ${MARKUP}`;
const COMMENT = `It is 45 now. ${MARKUP}`;
const PHONE = { width: 375, height: 700 };
const DESKTOP = { width: 1280, height: 800 };

describe.skipIf(skipsBrowser())("the console, in Chromium", () => {
  let app: TestApp;
  let model: ModelServer;
  let site: OpenConsole;
  let page: Page;

  beforeAll(async () => {
    model = await modelServer();
    model.on("describe_table", { summary: "", columns: [] });
    model.on("sql", { sql: null });
    answerWith(model, [{ text: SENTENCE }]);
    app = await testApp(model.env("openai"));
    site = await openConsole(app);
    page = await site.as("nobody", { viewport: DESKTOP });
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === "fail")
      console.log(`${page.url()} shows:\n${await page.locator("main").innerText()}`, model.faults);
    expect(site.problems.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await site?.close();
    await Promise.all([app.close(), model.close()]);
  });

  const button = (name: string | RegExp) => page.getByRole("button", { name, exact: true });
  const sees = (text: string | RegExp) => page.getByText(text).first().waitFor();
  const question = () => page.getByLabel("Question", { exact: true });

  async function isSound() {
    expect(await axeFindings(page)).toEqual([]);
    expect(await page.locator("img:not(.brand img)").count(), `images on ${page.url()}`).toBe(0);
  }

  async function ask(words: string) {
    await question().fill(words);
    await page.waitForLoadState();
    await page.keyboard.press("Enter");
  }

  /** Today's figure in the table that stands behind a chart, and the chart's own drawing. */
  async function chart(name: string) {
    await page.goto("/quality");
    const table = page.locator(`table[aria-label="${name}"]`);
    return {
      today: await table.locator("tr:last-child td").nth(1).textContent(),
      drawing: await page.locator(".card", { has: table }).locator("svg:not(.icon)").first().innerHTML(),
    };
  }

  /** A run whose variants differ, a flagged output, and an experiment with enough people for its tests. */
  async function evaluate() {
    const cases = [
      { question: `When does the gate close? ${MARKUP}`, reference: "At ten", contains: "ten", tags: [MARKUP] },
      { question: "Who won the chess tournament?", answerable: false },
    ];
    const variants = { current: {}, quoting: { provider: "none" } };
    await run(app, { cases, variants, approvedAnswers: false, metrics: ["text"], gates: { passRate: "100%" } });

    const request = parseRequest({ output: SENTENCE.replace("40", "90"), reference: SENTENCE, model: MARKUP });
    const quiet = { ...app, models: { ...app.models, llm: undefined } };
    await saveReport(app.db, await checkHallucination(request, operator().audience, quiet), "slack:@UADMIN");

    const at = new Date();
    const experiment = await startExperiment(app, operator(), designOf({ hypothesis: MARKUP }), at);
    await store(app.db, experiment, [...voters("control", 20, 6, { at }), ...voters("new", 20, 19, { at })]);
  }

  it("has a check that finds a fault of either theme", async () => {
    const faint = "<style>@media (prefers-color-scheme: dark) { p { color: #eee; background: #fff } }</style><p>Faint";
    await page.setContent(`<html lang="en"><title>Faulty</title>${faint}</p><button></button>`);
    expect(await axeFindings(page)).toEqual([
      expect.stringContaining("(dark) color-contrast"),
      expect.stringContaining("(light) button-name"),
    ]);
  });

  it("signs in with a link, and leads back to the page that was wanted", async () => {
    await page.goto("/knowledge");
    await isSound();
    const link = new URL(await createLink(app, { id: "slack:@UADMIN", name: MARKUP, standing: "admin" }));
    await page.goto(link.pathname + link.search);
    await isSound();
    await button(`Sign in as ${MARKUP}`).press("Enter");
    await sees("No documents yet");
    await page.waitForLoadState();
    await isSound();
  });

  it("uploads files by keyboard and by a drop, and says which did not go in", async () => {
    const chooser = page.waitForEvent("filechooser");
    await page.getByLabel("Drop files").press("Space");
    const orders = await readFile(packagePath("examples/orders.xlsx"));
    await (await chooser).setFiles([
      { name: "orders.xlsx", mimeType: "application/octet-stream", buffer: orders },
      { name: "photo.png", mimeType: "image/png", buffer: Buffer.from("x") },
    ]);
    await sees("1 of 2 files is in the knowledge base.");
    await sees("photo.png is not a kind of file that can be read");

    const dataTransfer = await page.evaluateHandle(
      ([name, content]) => {
        const dragged = new DataTransfer();
        dragged.items.add(new File([content], name));
        return dragged;
      },
      [FILE, `Bicycles park for free.\n\n${SENTENCE}\n\nThe gate closes at ten.`],
    );
    await page.dispatchEvent(".dropzone", "drop", { dataTransfer });
    await sees("2 of 3 files are in the knowledge base.");
    await page.getByRole("link", { name: FILE }).waitFor();
    await isSound();
  });

  it("shows the step that it is at, then the answer, whose footnote opens on the quote", async () => {
    let release = () => {};
    const held = new Promise<void>((resolve) => {
      release = resolve;
    });
    model.next("draft", (request) => held.then(() => drafts([{ text: SENTENCE }])(request)));
    await page.getByRole("link", { name: "Ask" }).click();
    await ask(QUESTION);
    await sees("Writing the answer");
    release();
    await sees("Verified against the sources");
    expect(await page.locator(".exchange").textContent()).toContain(QUESTION + SENTENCE);

    const footnote = page.getByRole("link", { name: "Footnote 1" });
    await footnote.press("Enter");
    const panel = page.getByRole("dialog", { name: "Source" });
    expect(await panel.locator("mark").textContent()).toBe(SENTENCE);
    expect(await panel.textContent()).toContain("The gate closes at ten.");
    await isSound();
    await page.keyboard.press("Escape");
    expect(await footnote.evaluate((link) => link === document.activeElement)).toBe(true);
  });

  it("takes a 👎 to review, and the verdict moves the chart", async () => {
    await button("Bad answer").click();
    await page.getByLabel("Outdated").check();
    await page.getByLabel("Comment").fill(COMMENT);
    await isSound();
    await button("Send feedback").click();
    await sees("Only reviewers see what you said");

    await page.goto("/review");
    const before = await chart("Review backlog");
    expect(before.today).toBe("1");
    await page.goto("/review");
    await page.keyboard.press("n");
    await page.waitForURL(/review\/\d+/);
    await sees(COMMENT);
    await isSound();
    await page.keyboard.press("w");
    await page.keyboard.press("e");
    await page.keyboard.insertText(`The parking garage costs 45 euros a month. ${MARKUP}`);
    await page.keyboard.press("Control+Enter");
    await sees("The item is closed as wrong.");

    const after = await chart("Review backlog");
    expect(after.today).toBe("0");
    expect(after.drawing).not.toBe(before.drawing);
  });

  it("gives the next asker the correction, and draws a table's answer", async () => {
    await page.goto("/ask");
    await ask(QUESTION);
    await sees("Approved by a reviewer");
    await page.getByLabel("Model").selectOption("none");
    await ask("What is the total revenue by region?");
    await page.locator(".answer-chart").waitFor();
    await page.locator(".footnote").last().click();
    await page.getByRole("table", { name: "The query's rows" }).getByText("South").waitFor();
    await page.keyboard.press("Escape");
    await isSound();
  });

  it("reviews by keyboard alone, takes no key from a field, and lets the keys be switched off", async () => {
    const questions = ["When does the gate close?", "Do bicycles park for free?"];
    for (const text of questions) {
      const { id } = await app.ask(text, { audience: { clearance: "team", places: [] } });
      await castVote(app.db, { answerId: id, person: "slack:@U1", vote: "down", via: "button", at: new Date() });
    }
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const reaches = async (name?: string) => {
      await page.getByRole("heading", { name, exact: true }).waitFor();
      await page.waitForLoadState();
    };

    await page.goto("/review");
    await press("j", "j", "j", "k", "j", "Enter");
    await reaches(questions[1]);
    await press("s");
    await reaches(questions[0]);
    await press("w", "r", "4", "0", "2", "e");
    await page.keyboard.type("It closes at six.");
    await press("Escape", "q", "Enter", "Escape", "i", "Control+Enter");
    await sees("The item is closed as incomplete.");
    expect(
      await app.db.query(sql`select ratings, correction from footnote.reviews where verdict = 'incomplete'`),
    ).toEqual([{ ratings: { fluency: 4, helpfulness: 2 }, correction: "It closes at six." }]);

    await press("b");
    await reaches("0 waiting for you");
    await page.getByLabel("Keyboard shortcuts").press("Space");
    await page.reload();
    await press("j");
    expect(await page.locator(".queue-item:focus").count()).toBe(0);
    await page.goto("/ask");
  });

  it("keeps what was typed when it is refused, and asks before it removes", async () => {
    const tooLong = "why ".repeat(1001).trim();
    await ask(tooLong);
    await sees("4000 characters at most");
    expect(await question().inputValue()).toBe(tooLong);

    await page.goto("/settings/tokens");
    await page.getByLabel("Name").fill(MARKUP);
    await button("Create token").click();
    await sees("A token's name is up to 63 letters");
    expect(site.problems.splice(0)).toEqual([expect.stringContaining("status of 400")]);
    expect(await page.getByLabel("Name").inputValue()).toBe(MARKUP);
    await page.getByLabel("Name").fill("Help desk");
    await button("Create token").click();
    await sees(/^kb_/);

    await button("Revoke Help desk").click();
    await isSound();
    await button("Cancel").click();
    await button("Revoke Help desk").click();
    await page.getByRole("dialog").getByRole("button", { name: "Revoke" }).click();
    await sees("Revoked Help desk.");
  });

  it("has a skip link, remembers the theme, and folds its menu on a phone", async () => {
    await page.goto("/knowledge/tables");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    expect(await page.evaluate(() => document.activeElement?.id)).toBe("main");

    await button("Dark theme").click();
    await page.reload();
    expect(await page.evaluate(() => getComputedStyle(document.body).colorScheme)).toBe("dark");
    await button("Follow the system's theme").click();

    await page.setViewportSize(PHONE);
    expect(await page.getByRole("link", { name: "Settings" }).isVisible()).toBe(false);
    await button("Menu").click();
    await isSound();
    await page.getByRole("link", { name: "Settings" }).click();
    await page.waitForURL("/settings");
    await page.setViewportSize(DESKTOP);
  });

  it("has no serious axe finding, and nothing wider than a phone, on any kind of page that a link leads to", async () => {
    await evaluate();
    await page.goto("/evaluations/compare");
    await sees("Improved in B");
    const kindOf = (path: string) => path.replace(/\/[\da-f-]+(?=\/|$)/g, "/:id");
    const found = new Map([["/ask", "/ask"]]);
    // A map's iterator also visits what is added meanwhile.
    for (const path of found.values()) {
      expect((await page.goto(path))?.status(), path).toBe(200);
      await isSound();
      await page.setViewportSize(PHONE);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(PHONE.width);
      await page.setViewportSize(DESKTOP);
      const links = await page
        .locator("a[href^='/']:not(.brand, [download])")
        .evaluateAll((all) => all.map((link) => link.pathname));
      for (const link of links)
        if (!found.has(kindOf(link)) && !/\/(original|export)|\.\w+$/.test(link)) found.set(kindOf(link), link);
    }
    expect([...found.keys()]).toEqual(
      expect.arrayContaining([
        "/ask/:id",
        "/sources/:id/:id",
        "/knowledge/tables/orders",
        "/answers/:id",
        "/evaluations/runs/:id",
        "/evaluations/runs/:id/cases",
        "/evaluations/playground/:id",
        "/evaluations/experiments/trial",
        "/settings/audit",
      ]),
    );
  }, 300_000);
});
