import { randomUUID } from "node:crypto";
import { DomUtils, parseDocument } from "htmlparser2";
import type { Identity } from "../../../src/access/caller.ts";
import type { App } from "../../../src/app.ts";
import { type cookieOf, testHttp } from "../../support/http.ts";

type Fields = Record<string, string | string[]>;

/** What a reader sees of some markup. */
export const textOf = (html: string) => DomUtils.textContent(parseDocument(html));

export const textsOf = (tag: string, html: string) =>
  DomUtils.getElementsByTagName(tag, parseDocument(html)).map(DomUtils.textContent);

/** Someone who has signed in, and makes the requests that the console's script makes. */
export async function visitor(app: App, role: Parameters<typeof cookieOf>[1], as?: Partial<Identity>) {
  const { hono, cookie } = testHttp(app);
  const headers = { cookie: await cookie(role, as) };
  const send = (path: string, body: URLSearchParams | FormData, accept = "application/json") =>
    hono.request(path, { method: "POST", body, headers: { ...headers, accept } });
  const post = (path: string, fields: Fields = {}, accept?: string) => {
    const pairs = Object.entries(fields).flatMap(([name, values]) => [values].flat().map((value) => [name, value]));
    return send(path, new URLSearchParams(pairs), accept);
  };
  const get = (path: string) => hono.request(path, { headers });
  return {
    get,
    post,
    html: async (path: string) => (await get(path)).text(),
    text: async (path: string) => textOf(await (await get(path)).text()),
    async upload(name: string, content: string, collection = "team") {
      const body = new FormData();
      body.set("collection", collection);
      body.set("files[]", new File([content], name));
      return textOf(await (await send("/knowledge/upload", body)).text());
    },
    async ask(question: string, fields: Fields = {}) {
      const { conversation = randomUUID() } = fields;
      const response = await post("/ask", { question, ...fields, conversation });
      const lines = (await response.text())
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
      const { html = "", problem } = lines.at(-1);
      const id = /<article class="exchange" id="([^"]+)"/.exec(html)?.[1];
      return { conversation, id, html, text: textOf(html), problem, steps: lines.flatMap(({ step }) => step ?? []) };
    },
  };
}
