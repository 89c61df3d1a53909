import { z } from "zod";
import { below, type WebService } from "./service.ts";

const paper = z.object({
  title: z.string().nullish(),
  url: z.string().nullish(),
  abstract: z.string().nullish(),
  year: z.number().nullish(),
});
// With no match there is no `data` at all.
const schema = z.object({ data: z.array(paper).nullish() });

export const semanticScholar: WebService = {
  name: "Semantic Scholar",
  request: (query, limit, { web, secrets }) => ({
    url: below(web.semanticScholarUrl ?? "https://api.semanticscholar.org", "graph/v1/paper/search", {
      // A hyphenated term matches nothing.
      query: query.replaceAll("-", " "),
      limit: String(limit),
      fields: "title,abstract,year,url",
    }),
    headers: secrets.semanticScholar ? { "x-api-key": secrets.semanticScholar } : undefined,
  }),
  read: (body) =>
    (schema.parse(body).data ?? []).flatMap(({ title, url, abstract, year }) =>
      title && url && abstract ? { title, url, text: abstract, date: year?.toString() } : [],
    ),
};
