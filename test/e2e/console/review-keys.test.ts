import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { sql } from "../../../src/store/database.ts";
import { PARKING, useLoop } from "../../quality/loop.ts";
import { axeFindings, type OpenConsole, openConsole } from "../../support/browser.ts";
import { skipsBrowser } from "../../support/chromium.ts";

describe.skipIf(skipsBrowser())("Review, by keyboard alone", () => {
  const loop = useLoop();
  let site: OpenConsole;

  beforeAll(async () => {
    site = await openConsole(loop.app);
  });
  afterAll(() => site?.close());

  it("chooses, skips, rates, corrects and submits, takes no key from a field, and can be switched off", async () => {
    for (const question of [PARKING, "When are laptops replaced?"])
      await loop.vote((await loop.ask(question)).id, "down");
    const page = await site.as("reviewer");
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const reaches = async (name: string) => {
      await page.getByRole("heading", { name, exact: true }).waitFor();
      await page.waitForLoadState();
    };

    await page.goto("/review");
    await press("j", "j", "j", "k", "j", "Enter");
    await reaches("When are laptops replaced?");
    await press("s");
    await reaches(PARKING);
    expect(await axeFindings(page)).toEqual([]);

    await press("i", "r", "4", "0", "2", "e");
    await page.keyboard.type("It costs 45 euros, which is basic.");
    await press("Escape", "q", "Enter", "Escape", "w", "Control+Enter");
    await page.getByText("The item is closed as wrong.").waitFor();
    expect(
      await loop.app.db.query(sql`select verdict, ratings, correction from footnote.reviews where not skipped`),
    ).toEqual([
      { verdict: "wrong", ratings: { fluency: 4, helpfulness: 2 }, correction: "It costs 45 euros, which is basic." },
    ]);

    await press("b");
    await reaches("0 waiting for you");
    await page.getByLabel("Keyboard shortcuts").press("Space");
    await page.reload();
    await press("j");
    expect(await page.locator(".queue-item:focus").count()).toBe(0);
    expect(site.problems).toEqual([]);
  });
});
