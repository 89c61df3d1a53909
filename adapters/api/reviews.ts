import { z } from "zod";
import { catchUpQueues } from "../../src/quality/catch-up.ts";
import { dossierOf } from "../../src/quality/review/dossier.ts";
import { listItems, PRESSING_REASONS, requireItem } from "../../src/quality/review/queue.ts";
import { submitReview } from "../../src/quality/review/submit.ts";
import { ASPECTS, VERDICTS } from "../../src/quality/review/verdicts.ts";
import { pageAmong } from "../../src/store/page.ts";
import { operation, paged, paging, rowId } from "./operation.ts";
import { citation, feedback } from "./shapes.ts";

export const reviews = operation({
  name: "listReviewItems",
  summary: "List the items that await review, oldest first",
  scope: "reviews",
  input: z.object(paging),
  output: paged(
    z.object({
      id: z.int(),
      answerId: z.guid().nullable(),
      question: z.string(),
      reasons: z.array(z.enum(PRESSING_REASONS)).describe("Without those that would give away the judge's view"),
      openedAt: z.date(),
      reviews: z.int(),
      needed: z.int(),
    }),
  ),
  async run(page, { app, caller }) {
    await catchUpQueues(app, new Date());
    const items = (await listItems(app, caller.audience)).map((item) => ({
      ...item,
      reasons: PRESSING_REASONS.filter((reason) => item.reasons.includes(reason)),
    }));
    return pageAmong(items, page);
  },
});

export const dossier = operation({
  name: "readReviewItem",
  summary: "Read an item with its evidence",
  scope: "reviews",
  input: z.object({ id: rowId }),
  output: z.object({
    id: z.int(),
    question: z.string(),
    why: z.string(),
    answer: z.string(),
    citations: z.array(citation),
    passages: z.array(z.object({ document: z.string(), text: z.string() })),
    feedback: z.array(feedback),
  }),
  run: async ({ id }, { app, caller: { audience } }) =>
    dossierOf(await requireItem(app.db, app.config, audience, id), audience, app),
});

export const review = operation({
  name: "submitReview",
  summary: "Give a verdict on an item. A token counts as one reviewer",
  scope: "reviews",
  input: z.object({
    id: rowId,
    verdict: z.enum(VERDICTS),
    correction: z.string().optional().describe("The right answer, to serve from now on"),
    question: z.string().optional().describe("The question, if it needs better words"),
    ratings: z.partialRecord(z.enum(ASPECTS), z.int().min(1).max(5)).optional(),
  }),
  output: z.object({
    state: z.enum(["decided", "waiting", "repeated"]),
    verdict: z.enum(VERDICTS).optional(),
    approvedId: z.int().optional().describe("The approved answer that the correction became"),
  }),
  async run({ id, ...opinion }, { app, caller }) {
    const given = { ...opinion, itemId: id, viewer: caller.audience, reviewer: { key: caller.id, name: caller.name } };
    const { state, verdict, approved } = await submitReview(given, app, new Date());
    return { state, verdict, approvedId: approved?.id };
  },
});
