import { KbError } from "../../errors.ts";
import { dossierOf } from "../../quality/review/dossier.ts";
import { feedQueues } from "../../quality/review/feed.ts";
import { leaseNext, type Seat, skipItem } from "../../quality/review/queue.ts";
import { rateItem, submitReview } from "../../quality/review/submit.ts";
import { ASPECT_NAMES, ASPECTS, type Aspect, type HumanRatings, VERDICTS } from "../../quality/review/verdicts.ts";
import { judgementText, submittedText } from "../../quality/review/wording.ts";
import { plural } from "../../text/clean.ts";
import type { Action, Field } from "../actions/action.ts";
import { personalAudience } from "../audiences.ts";
import { type Card, italic, notice, text } from "../cards/card.ts";
import type { Command } from "../commands/command.ts";
import type { Context } from "../context.ts";
import type { ActionEvent } from "../events.ts";
import { dossierBody } from "./review-card.ts";
import { reviewerOf } from "./reviewer.ts";

const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
const seatOf = (context: Context): Seat => ({ reviewer: context.person, viewer: personalAudience(context) });

async function nextCard(context: Context): Promise<Card> {
  const { app } = context;
  const [seat, now] = [seatOf(context), new Date()];
  await feedQueues(app, now);
  const item = await leaseNext(app, seat, now);
  if (!item)
    return notice("Nothing is waiting for you here. What was asked in a private channel is reviewed in that channel.");
  const subject = String(item.id);
  return {
    body: dossierBody(await dossierOf(item, seat.viewer, app)),
    footer: `Yours for ${plural(app.config.quality.leaseMinutes, "minute")}. The judge's score is shown after your verdict.`,
    buttons: [
      { action: verdictAction.name, label: "Give verdict", subject },
      { action: rateAction.name, label: "Rate", subject },
      { action: skipAction.name, label: "Skip", subject },
    ],
  };
}

function ratingField(aspect: Aspect): Field {
  const labels = ["1 (bad)", "2", "3", "4", "5 (excellent)"];
  const label = ASPECT_NAMES[aspect];
  return { name: aspect, label, kind: "one-of", choices: labels.map((label, i) => ({ value: String(i + 1), label })) };
}

function ratingsIn({ values }: ActionEvent): HumanRatings {
  return Object.fromEntries(
    ASPECTS.flatMap((aspect) => (values[aspect] ?? []).map((value) => [aspect, Number(value)])),
  );
}

const verdictAction: Action = {
  name: "review-verdict",
  role: "reviewer",
  form: {
    title: "Your verdict",
    fields: [
      {
        name: "verdict",
        label: "The answer is",
        required: true,
        kind: "one-of",
        choices: VERDICTS.map((value) => ({ value, label: capitalised(value) })),
      },
      { name: "correction", label: "The right answer, to serve from now on", kind: "text" },
      { name: "question", label: "The question, if it needs better words", kind: "text" },
      // A form holds five fields, so the sixth rating stands here.
      ratingField("safety"),
    ],
  },
  async run(event, context) {
    const { subject, values } = event;
    const verdict = VERDICTS.find((known) => known === values.verdict?.[0]);
    if (!verdict) throw new KbError("usage", "Choose a verdict.");
    const review = {
      itemId: Number(subject),
      reviewer: await reviewerOf(event, context),
      viewer: personalAudience(context),
      verdict,
      ratings: ratingsIn(event),
      correction: values.correction?.[0],
      question: values.question?.[0],
    };
    const submitted = await submitReview(review, context.app, new Date());
    return {
      body: [text(submittedText(submitted)), text(italic(judgementText(submitted.judgement)))],
      buttons: [{ action: nextAction.name, label: "Next", subject }],
    };
  },
};

const rateAction: Action = {
  name: "review-rate",
  role: "reviewer",
  form: { title: "Rate the answer", fields: ASPECTS.filter((aspect) => aspect !== "safety").map(ratingField) },
  async run(event, context) {
    await rateItem(context.app, seatOf(context), Number(event.subject), ratingsIn(event));
    return notice("Your ratings are saved. They count with your verdict.");
  },
};

const skipAction: Action = {
  name: "review-skip",
  role: "reviewer",
  async run({ subject }, context) {
    await skipItem(context.app.db, context.person, Number(subject));
    return nextCard(context);
  },
};

const nextAction: Action = { name: "review-next", role: "reviewer", run: (_event, context) => nextCard(context) };

export const reviewActions = [verdictAction, rateAction, skipAction, nextAction];

export const reviewCommand: Command = {
  name: "review",
  description: "Review the next answer that needs a person",
  options: [],
  role: "reviewer",
  run: (_event, context) => nextCard(context),
};
