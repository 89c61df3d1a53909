import { DomUtils, parseDocument } from "htmlparser2";
import { z } from "zod";
import { below, type WebConfig, type WebService } from "./service.ts";

const schema = z.object({
  pages: z.array(z.object({ key: z.string(), title: z.string(), excerpt: z.string().nullish() })),
});

const siteOf = ({ web }: WebConfig): string => web.wikipediaUrl ?? "https://en.wikipedia.org";

export const wikipedia: WebService = {
  name: "Wikipedia",
  request: (q, limit, config) => ({
    url: below(siteOf(config), "w/rest.php/v1/search/page", { q, limit: String(limit) }),
  }),
  read: (body, config) =>
    schema.parse(body).pages.map(({ key, title, excerpt }) => ({
      title,
      url: below(siteOf(config), `wiki/${encodeURIComponent(key)}`).href,
      text: DomUtils.textContent(parseDocument(excerpt ?? "")),
    })),
};
