import { afterAll, beforeAll, beforeEach } from "vitest";
import type { Audience } from "../../src/access/audience.ts";
import { parseConfig } from "../../src/config/load.ts";
import { castVote } from "../../src/quality/votes.ts";
import { sql } from "../../src/store/database.ts";
import { QUIET_ENV, type TestApp, testApp } from "../support/app.ts";
import { FORMS, type Form, freshStore } from "../support/servers.ts";

export const TEAM: Audience = { clearance: "team", places: ["slack:C1"] };
export const GUESTS: Audience = {
  clearance: "public",
  places: ["slack:C2+outsiders"],
  confinedTo: "slack:C2+outsiders",
};
export const PRIVATE: Audience = { clearance: "team", places: ["slack:G1"], confinedTo: "slack:G1" };
export const PARKING = "How much does the parking permit cost?";
export const HANDBOOK =
  "# Handbook\n\nThe parking permit costs 40 euros a month. Laptops are replaced every three years.";

interface Seed {
  at: Date;
  question?: string;
  status?: string;
  ms?: number;
  cost?: number;
  surface?: string;
  vote?: "up" | "down";
  /** The judge's scores, as part of the random sample unless `sampled` is false. */
  scores?: object;
  sampled?: boolean;
}

/** One app for a file's tests, with only the handbook in it at the start of each. */
export function useLoop(form = FORMS.at(-1) as Form) {
  const loop = {
    app: undefined as unknown as TestApp,
    /** The same app under other settings. */
    with: (settings: Record<string, unknown>, env = {}) => ({
      ...loop.app,
      config: { ...parseConfig(settings, { ...QUIET_ENV, ...env }, "/"), store: loop.app.config.store },
    }),
    ask: (text: string, audience = TEAM, asker = "slack:@U1") =>
      loop.app.ask(text, { audience, origin: { surface: "slack", channel: audience.places[0], asker } }),
    vote: (answerId: string, vote: "up" | "down", person = "slack:@U1", at = new Date()) =>
      castVote(loop.app.db, { answerId, person, vote, via: "button", at }),
    /** Records this many answers at once, without answering them. */
    async seed(count: number, seed: Seed) {
      const {
        at,
        question = PARKING,
        status = "quoted",
        ms = 100,
        cost,
        surface = "slack",
        vote,
        scores,
        sampled = true,
      } = seed;
      const rows = await loop.app.db.query<{ id: string }>(sql`
        with added as (
          insert into footnote.answers (id, asked_at, surface, audience, question, status, outcome, trace,
            model_calls, input_tokens, output_tokens, cost, ms)
          select md5((i + (select count(*) from footnote.answers))::text)::uuid, ${at}, ${surface}, ${JSON.stringify(TEAM)}, ${question},
            ${status}, '{"kind": "refused", "text": ""}', '{"findings": {}}', 0, 0, 0, ${cost}, ${ms}
          from generate_series(1, ${count}) as i returning id, outcome),
        voted as (
          insert into footnote.votes select id, 'slack:@U1', ${vote}, 'button', ${at} from added where ${Boolean(vote)}),
        judged as (
          insert into footnote.judgements (answer_id, outcome_hash, sampled, judge, scores, judged_at)
          select id, md5(outcome::text), ${sampled}, 'openai/judge', ${JSON.stringify(scores)}, ${at} from added where ${Boolean(scores)})
        select id from added`);
      return rows.map(({ id }) => id);
    },
    async announced() {
      const rows = await loop.app.db.query<{ markdown: string }>(sql`
        select content ->> 'markdown' as markdown from footnote.announcements order by announced_at`);
      return rows.map(({ markdown }) => markdown);
    },
  };

  beforeAll(async () => {
    loop.app = await testApp(await freshStore(form));
  });
  beforeEach(async () => {
    await loop.app.db.transaction((tx) =>
      tx.script(`
        delete from footnote.answers; delete from footnote.approved_answers; delete from footnote.announcements;
        delete from footnote.weekly_runs; delete from footnote.alerts; delete from footnote.webhook_deliveries;
        delete from footnote.documents where name <> 'handbook.md'`),
    );
    await loop.app.add("handbook.md", HANDBOOK);
  });
  afterAll(() => loop.app.close());
  return loop;
}
