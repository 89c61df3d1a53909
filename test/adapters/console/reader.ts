import { DomUtils, parseDocument } from "htmlparser2";
import type { App } from "../../../src/app.ts";
import { testHttp } from "../../support/http.ts";

/** Shows as written only if nothing has taken it for HTML. */
export const MARKUP = '<img src=x onerror="alert(1)">';

type Fields = Record<string, string | File>;

/** Someone who has signed in, and reads the console's pages without a browser. */
export async function reader(app: App, ...who: Parameters<ReturnType<typeof testHttp>["cookie"]>) {
  const { hono, cookie } = testHttp(app);
  const headers = { cookie: await cookie(...who) };

  async function read(response: Response) {
    const location = response.headers.get("location");
    if (location) return { ...(await read(await hono.request(location, { headers }))), location };
    const html = await response.text();
    const [main] = DomUtils.getElementsByTagName("main", parseDocument(html));
    const all = (tag: string, root = main) => DomUtils.getElementsByTagName(tag, root ?? []);
    const textOf = (node = main) => (node ? DomUtils.textContent(node).replace(/\s+/g, " ").trim() : "");
    return {
      status: response.status,
      location,
      html,
      text: textOf(),
      images: all("img").length,
      links: Object.fromEntries(all("a").map((link) => [textOf(link), link.attribs.href ?? ""])),
      /** The cells of a table's body. */
      rows(label: string) {
        const table = all("table").find(({ attribs }) => attribs["aria-label"] === label);
        if (!table) throw new Error(`The page has no table named ${label}: ${textOf()}`);
        return all("tr", table)
          .slice(1)
          .map((row) => all("td", row).map((cell) => textOf(cell)));
      },
    };
  }

  return {
    fetch: async (path = "") => hono.request(path, { headers }),
    get: async (path = "") => read(await hono.request(path, { headers })),
    /** Follows the redirect, if there is one. */
    async post(path: string, fields: Fields = {}) {
      const body = new FormData();
      for (const [name, value] of Object.entries(fields)) body.set(name, value);
      return read(await hono.request(path, { method: "POST", headers, body }));
    },
  };
}
