import { randomUUID } from "node:crypto";
import { Hono } from "hono";
import { stream } from "hono/streaming";
import { z } from "zod";
import { suggestQuestions } from "../../../../src/answer/suggestions.ts";
import type { Step } from "../../../../src/answer/trace.ts";
import { otherModels } from "../../../../src/answer/variants/on-offer.ts";
import { converse, exchangesIn, type Message, recentConversations } from "../../../../src/bot/callers/conversations.ts";
import { isPleasantry } from "../../../../src/bot/questions/intent.ts";
import { KbError } from "../../../../src/errors.ts";
import { failureOf } from "../../../http/errors.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleContext, type ConsoleEnv, done, formOf, isFromScript, type Page, show } from "../../page.ts";
import { Chat } from "./chat.tsx";
import { Courtesy, ExchangeView } from "./exchange.tsx";
import { voteRoutes } from "./votes.tsx";
import { Welcome } from "./welcome.tsx";

const HEAD = { title: "Ask", scripts: ["ask", "source-panel"] };
const RECENT = 5;

const STEPS: Record<Step, string> = {
  approved: "Looking for an approved answer",
  understand: "Understanding the question",
  search: "Searching the documents",
  web: "Searching the web",
  sql: "Querying the tables",
  compute: "Looking at the tables",
  draft: "Writing the answer",
  verify: "Checking each claim against its source",
  quote: "Choosing the sentences that answer",
};

const messageSchema = z.object({
  conversation: z.uuid(),
  question: z.string().trim().default(""),
  /** A suggestion or a clarifying option, which is asked in place of what was typed. */
  choice: z.string().optional(),
  model: z.string().optional(),
  web: z.string().optional(),
});

const routes = new Hono<ConsoleEnv>()
  .get("/", allow("guest"), async (c) => {
    const { app, caller } = c.var;
    const suggestions = await suggestQuestions(app.db, caller.audience);
    const recent = await recentConversations(app.db, caller, RECENT);
    return show(
      c,
      HEAD,
      <Chat c={c} conversation={randomUUID()} exchanges={[]}>
        <Welcome role={caller.role} suggestions={suggestions} recent={recent} />
      </Chat>,
    );
  })
  .get("/:conversation", allow("guest"), async (c) => {
    const conversation = c.req.param("conversation");
    const exchanges = await exchangesIn(c.var.app.db, c.var.caller, conversation);
    if (exchanges.length === 0)
      throw new KbError("not-found", "That conversation is no longer on record, or isn't yours.");
    return show(c, HEAD, <Chat c={c} conversation={conversation} exchanges={exchanges} />);
  })
  .post("/", allow("guest"), async (c) => {
    const message = await messageOf(c);
    if (isFromScript(c)) return answerLive(c, message);
    const { id } = await converse(c.var.app, c.var.caller, message);
    return done(c, `/ask/${message.conversation}#${id}`);
  })
  .route("/answers", voteRoutes);

async function messageOf(c: ConsoleContext): Promise<Message> {
  const { conversation, question, choice, model, web } = await formOf(c, messageSchema);
  const other = otherModels(c.var.app.config).find(({ provider }) => provider === model);
  if (model && !other) throw new KbError("usage", "That model is not on offer. Load the page again.");
  return {
    conversation,
    text: choice ?? question,
    web: web !== undefined,
    variant: other && { provider: other.provider },
  };
}

/** A line of JSON for each step, and a last one with the answer or the failure. `browser/ask.ts` reads them. */
function answerLive(c: ConsoleContext, message: Message): Response {
  const { app, caller } = c.var;
  c.header("content-type", "application/x-ndjson");
  // Without this, nginx holds the steps back until the end.
  c.header("x-accel-buffering", "no");
  return stream(c, async (output) => {
    const send = async (line: object): Promise<void> => void (await output.writeln(JSON.stringify(line)));
    if (isPleasantry(message.text)) return send({ html: String(<Courtesy words={message.text} />) });
    try {
      const exchange = await converse(app, caller, message, (step) => send({ step: STEPS[step] }));
      await send({ html: String(<ExchangeView exchange={exchange} />), path: `/ask/${message.conversation}` });
    } catch (error) {
      if (!(error instanceof KbError)) app.log.error({ err: error }, "question failed");
      await send({ problem: failureOf(error).message });
    }
  });
}

export const ask: Page = { path: "/ask", title: "Ask", icon: "ask", role: "guest", routes };
