// A person's conversations in the console. Each is theirs alone.
import type { Caller } from "../../access/caller.ts";
import { requireRole } from "../../access/roles.ts";
import { citationsIn, documentsOf } from "../../answer/citations.ts";
import type { Outcome } from "../../answer/outcome.ts";
import type { Turn } from "../../answer/question.ts";
import type { StepListener } from "../../answer/trace.ts";
import type { Variant } from "../../answer/variants/variant.ts";
import { visibleAmong } from "../../answer/visible-citations.ts";
import type { App } from "../../app.ts";
import type { Ballot } from "../../quality/votes.ts";
import { asUuid, type Queryable, sql } from "../../store/database.ts";
import { spendAllowance } from "./allowance.ts";
import { askAs } from "./ask.ts";

export interface Exchange {
  /** The answer's. */
  id: string;
  question: string;
  understood?: string | null | undefined;
  /** Absent once a document that it drew on has been removed, or closed to the person. */
  outcome: Outcome | undefined;
  model?: string | null | undefined;
  ms: number;
  vote: Ballot["vote"] | null;
}

export interface Conversation {
  id: string;
  /** Its first question. */
  title: string;
  lastAt: Date;
}

export interface Message {
  conversation: string;
  text: string;
  /** For admins only. */
  web?: boolean;
  variant?: Variant | undefined;
}

const SHOWN_EXCHANGES = 100;

/** Answers in the light of what was said before, within the same limits as in a chat. */
export async function converse(
  app: App,
  caller: Caller,
  { conversation, text, web, variant }: Message,
  onStep?: StepListener,
): Promise<Exchange> {
  if (web || variant) requireRole(caller.role, "admin", "choose the model or search the web");
  await spendAllowance(app, caller, "question");
  const history = (await exchangesIn(app.db, caller, conversation)).flatMap(turnsOf);
  const answer = await askAs(app, caller, { text, history, web }, "console", { variant, onStep });
  await app.db.query(sql`insert into footnote.console_turns values (${answer.id}, ${conversation})`);
  return { ...answer, question: text, vote: null };
}

function turnsOf({ question, outcome }: Exchange): Turn[] {
  const asked: Turn = { role: "user", content: question };
  return outcome ? [asked, { role: "assistant", content: outcome.text }] : [asked];
}

/** Oldest first. Nothing, if the conversation is someone else's. */
export async function exchangesIn(db: Queryable, caller: Caller, conversation: string): Promise<Exchange[]> {
  const latest = await db.query<Exchange & { outcome: Outcome }>(sql`
    select a.id, a.question, a.trace #>> '{findings,understood,question}' as understood, a.outcome, a.model, a.ms, v.vote
    from footnote.console_turns t join footnote.answers a on a.id = t.answer_id
    left join footnote.votes v on v.answer_id = a.id and v.person = a.asker
    where t.conversation = ${asUuid(conversation)} and a.asker = ${caller.id}
    order by a.asked_at desc limit ${SHOWN_EXCHANGES}`);
  const drawnOn = ({ outcome }: { outcome: Outcome }): number[] => citationsIn(outcome).flatMap(documentsOf);
  const visible = await visibleAmong(db, caller.audience, latest.flatMap(drawnOn));
  return latest
    .reverse()
    .map((exchange) =>
      drawnOn(exchange).every((id) => visible.has(id)) ? exchange : { ...exchange, outcome: undefined },
    );
}

export function recentConversations(db: Queryable, caller: Caller, limit: number): Promise<Conversation[]> {
  return db.query<Conversation>(sql`
    select t.conversation as id, (array_agg(a.question order by a.asked_at))[1] as title, max(a.asked_at) as "lastAt"
    from footnote.console_turns t join footnote.answers a on a.id = t.answer_id
    where a.asker = ${caller.id} group by 1 order by 3 desc limit ${limit}`);
}
