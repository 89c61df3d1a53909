import { Hono } from "hono";
import { z } from "zod";
import { openAnswer } from "../../../../src/bot/callers/open-answer.ts";
import { COMPLAINTS, type Complaint } from "../../../../src/quality/complaints.ts";
import { giveFeedback } from "../../../../src/quality/feedback.ts";
import { type Ballot, castVote, withdrawVote } from "../../../../src/quality/votes.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleContext, type ConsoleEnv, done, formOf, isFromScript } from "../../page.ts";
import { Button } from "../../ui/button.tsx";
import { Choice, Choices, Form, TextArea } from "../../ui/form.tsx";
import type { Html, Parent } from "../../ui/html.ts";

type Vote = Ballot["vote"];

const BUTTONS = { up: "Good answer", down: "Bad answer" } as const;
const THANKS = "Thanks. Only reviewers see what you said, and without your name.";

const voteSchema = z.object({ vote: z.enum(["up", "down"]), before: z.string().optional() });
const feedbackSchema = z.object({
  reasons: z.array(z.enum(Object.keys(COMPLAINTS) as Complaint[])).default([]),
  comment: z.string().optional(),
});

export const voteRoutes: Hono<ConsoleEnv> = new Hono<ConsoleEnv>()
  .post("/:id/vote", allow("guest"), async (c) => {
    const voter = await voterOf(c);
    const { vote, before } = await formOf(c, voteSchema);
    const takesBack = vote === before;
    await (takesBack ? withdrawVote : castVote)(c.var.app.db, { ...voter, vote, via: "button" });
    if (!isFromScript(c)) return done(c, "/ask", takesBack ? "Your vote is withdrawn." : "Thanks. Your vote is noted.");
    return c.html(
      <Votes id={voter.answerId} vote={takesBack ? null : vote} focused={vote}>
        {vote === "down" && !takesBack && <WhatWasWrong id={voter.answerId} />}
      </Votes>,
    );
  })
  .post("/:id/feedback", allow("guest"), async (c) => {
    const voter = await voterOf(c);
    await giveFeedback(c.var.app.db, { ...voter, ...(await formOf(c, feedbackSchema)) });
    if (!isFromScript(c)) return done(c, "/ask", THANKS);
    return c.html(
      <Votes id={voter.answerId} vote="down" focused="down">
        <p class="muted small">{THANKS}</p>
      </Votes>,
    );
  });

async function voterOf(c: ConsoleContext): Promise<Pick<Ballot, "answerId" | "person" | "at">> {
  const { app, platforms, caller } = c.var;
  const answerId = c.req.param("id") ?? "";
  await openAnswer(app, platforms, caller, answerId);
  return { answerId, person: caller.id, at: new Date() };
}

/** Pressing the chosen one again takes the vote back. */
export function Votes({
  id,
  vote,
  focused,
  children,
}: Parent & { id: string; vote: Vote | null; focused?: Vote }): Html {
  return (
    <div class="votes">
      <Form action={`/ask/answers/${id}/vote`} values={{ before: vote ?? undefined }} replaces=".votes" class="thumbs">
        {(["up", "down"] as const).map((value) => (
          <Button
            look="quiet"
            small
            icon={value}
            name="vote"
            value={value}
            title={BUTTONS[value]}
            aria-label={BUTTONS[value]}
            aria-pressed={value === vote ? "true" : "false"}
            autofocus={value === focused}
          />
        ))}
      </Form>
      {children && (
        <div class="after-vote" data-reveal>
          {children}
        </div>
      )}
    </div>
  );
}

function WhatWasWrong({ id }: { id: string }): Html {
  return (
    <Form action={`/ask/answers/${id}/feedback`} replaces=".votes" class="card card-body stack">
      <p>
        <strong>What was wrong?</strong> <span class="muted">A reviewer will read the question and the answer.</span>
      </p>
      <Choices legend="The answer is">
        {Object.entries(COMPLAINTS).map(([value, label]) => (
          <Choice label={label} name="reasons[]" value={value} />
        ))}
      </Choices>
      <TextArea label="Comment" name="comment" rows={2} hint="Reviewers see it, without your name." />
      <Button look="primary" small>
        Send feedback
      </Button>
    </Form>
  );
}
