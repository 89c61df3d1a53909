import type { Caller } from "../../access/caller.ts";
import { KbError } from "../../errors.ts";
import { addFact, type Fact, listFacts, retireFact } from "../../quality/approved/facts.ts";
import { oneLine, plural, truncate } from "../../text/clean.ts";
import { personalAudience, roomAudience } from "../audiences.ts";
import { callerIn } from "../caller-in.ts";
import { bold, type Card, code, italic, lines, notice, type Paragraph } from "../cards/card.ts";
import type { Command } from "../commands/command.ts";
import type { Context } from "../context.ts";
import type { CommandEvent } from "../events.ts";
import { reviewerOf } from "./reviewer.ts";

const LISTED = 15;
const LONGEST_SHOWN = 200;

export const factsCommand: Command = {
  name: "facts",
  description: "List, add or retire approved answers",
  options: [
    { name: "question", description: "With an answer, the question to add. Alone, text to look for" },
    { name: "answer", description: "To add one: its answer" },
    { name: "retire", description: "The number of one to stop serving" },
  ],
  role: "reviewer",
  async run(event, context) {
    const { question = "", answer, retire } = event.options;
    if (retire !== undefined) return retireOne(retire, await callerIn(event, context), context);
    if (answer !== undefined) return addOne(event, context);
    return list(question, context);
  },
};

async function addOne(event: CommandEvent, context: Context): Promise<Card> {
  const { question, answer } = event.options;
  if (!question || !answer) throw new KbError("usage", "Give both: /kb facts question: … answer: …");
  // It is for those who could have read it, had it been said here.
  const readers = context.room.kind === "direct" ? personalAudience(context) : roomAudience(context);
  const approver = await reviewerOf(event, context);
  const { id, audience } = await addFact({ question, answer, readers, approver }, context.app, new Date());
  return notice(`Added as fact ${id}, for ${audienceLabel(audience)}.`);
}

async function retireOne(number: string, caller: Caller, context: Context): Promise<Card> {
  if (!/^#?\d{1,9}$/.test(number)) throw new KbError("usage", "Give the fact's number, as /kb facts shows it.");
  const fact = await retireFact(context.app.db, caller, Number(number.replace("#", "")), new Date());
  return notice(`Retired fact ${fact.id}: `, italic(short(fact.question)));
}

async function list(find: string, context: Context): Promise<Card> {
  const wanted = find.toLowerCase() === "list" ? "" : find.toLowerCase();
  const facts = (await listFacts(context.app.db, personalAudience(context))).filter(({ question, answer }) =>
    `${question}\n${answer}`.toLowerCase().includes(wanted),
  );
  if (facts.length === 0) {
    const none = wanted ? "No approved answer has that text." : "There are no approved answers here yet.";
    return notice(
      `${none} Add one with `,
      code("/kb facts question: … answer: …"),
      ", or correct an answer in ",
      code("/kb review"),
      ".",
    );
  }
  const more =
    facts.length > LISTED
      ? `The newest ${LISTED} of ${plural(facts.length, "fact")}. Narrow them with /kb facts question: …`
      : undefined;
  return { body: facts.slice(0, LISTED).map(entry), footer: more };
}

const short = (words: string): string => truncate(oneLine(words), LONGEST_SHOWN);

const audienceLabel = (audience: string): string =>
  ({ team: "the team", public: "everyone" })[audience] ?? "this conversation only";

function entry({ id, question, answer, approvedBy, approvedAt, audience, changed }: Fact): Paragraph {
  const state = changed.length > 0 ? ` Not served: ${changed.join(", ")} changed.` : "";
  return lines(
    [bold(`#${id} ${short(question)}`)],
    [short(answer)],
    [italic(`${approvedBy}, ${approvedAt.toISOString().slice(0, 10)}, for ${audienceLabel(audience)}.${state}`)],
  );
}
