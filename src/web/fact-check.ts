import { z } from "zod";
import { below, type WebService } from "./service.ts";

const review = z.object({
  publisher: z.object({ name: z.string().nullish(), site: z.string().nullish() }).nullish(),
  url: z.string().nullish(),
  textualRating: z.string().nullish(),
});
// With no match there is no `claims` at all.
const schema = z.object({
  claims: z.array(z.object({ text: z.string().nullish(), claimReview: z.array(review).nullish() })).nullish(),
});

/** A result's text is a claim that someone made, which is often false. Never cite it without its `rating`. */
export const factCheck: WebService = {
  name: "Google Fact Check",
  request: (query, limit, { web, secrets }) => ({
    url: below(web.factCheckUrl ?? "https://factchecktools.googleapis.com", "v1alpha1/claims:search", {
      query,
      pageSize: String(limit),
      key: secrets.factCheck ?? "",
    }),
  }),
  read: (body) =>
    (schema.parse(body).claims ?? []).flatMap(({ text, claimReview }) =>
      (claimReview ?? []).flatMap(({ publisher, url, textualRating: rating }) =>
        text && url && rating
          ? { title: publisher?.name ?? publisher?.site ?? "A fact checker", url, text, rating }
          : [],
      ),
    ),
};
