import axe from "axe-core";
import { type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { startHttpServer } from "../../adapters/server/server.ts";
import type { App } from "../../src/app.ts";
import { findChromium, NO_CHROMIUM } from "./chromium.ts";
import { cookieOf } from "./http.ts";

// Only catches a hang.
const PATIENCE_MS = 60_000;

/** The console on a port of its own, and a Chromium. Open one for a whole file, under `describe.skipIf(skipsBrowser())`. */
export async function openConsole(app: App) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error(NO_CHROMIUM);
  const config = { ...app.config, http: { ...app.config.http, host: "127.0.0.1", port: 0 } };
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const server = await startHttpServer({ ...app, config }, { isUp: () => true, adapters: [] });
  /** Console errors, uncaught exceptions, and requests to other hosts, from every page so far. */
  const problems: string[] = [];
  return {
    url: server.url,
    problems,
    /** A new window, in which `page.goto("/ask")` is signed in with this role. */
    async as(role: Parameters<typeof cookieOf>[1] | "nobody", options: BrowserContextOptions = {}) {
      const context = await browser.newContext({ baseURL: server.url, reducedMotion: "reduce", ...options });
      context.setDefaultTimeout(PATIENCE_MS);
      if (role !== "nobody") {
        const [name = "", value = ""] = (await cookieOf(app, role)).split("=");
        await context.addCookies([{ name, value, url: server.url }]);
      }
      const page = await context.newPage();
      page.on("console", (message) => message.type() === "error" && problems.push(`${page.url()}: ${message.text()}`));
      page.on("pageerror", (error) => problems.push(`${page.url()}: ${error.message}`));
      page.on(
        "request",
        (request) => request.url().startsWith(server.url) || problems.push(`Asked for ${request.url()}`),
      );
      return page;
    },
    async close() {
      await browser.close();
      await server.close();
    },
  };
}

export type OpenConsole = Awaited<ReturnType<typeof openConsole>>;

/** What axe rates serious or critical on the page as it stands: all its rules in light, and contrast again in dark. */
export async function axeFindings(page: Page): Promise<string[]> {
  // Evaluated, since the content security policy lets no script be added to the page.
  if (await page.evaluate("typeof axe === 'undefined'")) await page.evaluate(axe.source);
  const findings: string[] = [];
  const passes = [
    { colorScheme: "dark", runOnly: ["color-contrast", "link-in-text-block"] },
    { colorScheme: "light", runOnly: undefined },
  ] as const;
  for (const { colorScheme, runOnly } of passes) {
    await page.emulateMedia({ colorScheme });
    const options = JSON.stringify({ runOnly, resultTypes: ["violations"], preload: false });
    const violations = await page.evaluate<axe.Result[]>(`axe.run(${options}).then((all) => all.violations)`);
    for (const { id, impact, nodes } of violations) {
      if (impact === "serious" || impact === "critical")
        findings.push(`${page.url()} (${colorScheme}) ${id}: ${nodes.map(({ html }) => html).join(" ")}`);
    }
  }
  return findings;
}
