// The team's daily budget for the language model. It counts what the bot uses: answers, and describing tables.
import type { AnswerDeps } from "../answer/work.ts";
import type { App } from "../app.ts";
import { costOf, type Prices } from "../models/language/cost.ts";
import { type LanguageModel, ModelError, type Usage } from "../models/language/language-model.ts";
import { type Queryable, sql } from "../store/database.ts";

export interface Spending {
  tokens: number;
  cost: number;
}

export const OVER_BUDGET =
  "The team's model budget for today is used up, so I am quoting the sources until midnight UTC.";

const TODAY = sql`(now() at time zone 'UTC')::date`;

export async function spentToday(db: Queryable): Promise<Spending> {
  const [spent] = await db.query<Spending>(
    sql`select tokens::float8, cost from footnote.spending where day = ${TODAY}`,
  );
  return spent ?? { tokens: 0, cost: 0 };
}

export async function isOverBudget(app: App): Promise<boolean> {
  return app.models.llm !== undefined && isUsedUp(app);
}

async function isUsedUp({ db, config }: App): Promise<boolean> {
  const { dailyTokens, dailyCost = Number.POSITIVE_INFINITY } = config.limits;
  const { tokens, cost } = await spentToday(db);
  return (dailyTokens > 0 && tokens >= dailyTokens) || cost >= dailyCost;
}

/** The app with a language model whose use is counted or, past the budget, with none. A variant's model fares the same. */
export async function withinBudget(app: App): Promise<App & AnswerDeps> {
  const usedUp = await isUsedUp(app);
  const ration: AnswerDeps["ration"] = (model, prices) => (usedUp ? undefined : metered(model, prices, app.db));
  return { ...app, ration, models: { ...app.models, llm: app.models.llm && ration(app.models.llm, app.config.llm) } };
}

function metered(model: LanguageModel, prices: Prices, db: Queryable): LanguageModel {
  async function spend(usage: Usage): Promise<void> {
    await db.query(sql`
      insert into footnote.spending as old (day, tokens, cost)
      values (${TODAY}, ${usage.inputTokens + usage.outputTokens}, ${costOf(usage, prices) ?? 0})
      on conflict (day) do update set tokens = old.tokens + excluded.tokens, cost = old.cost + excluded.cost`);
  }
  return {
    ...model,
    async generate(generation) {
      const result = await model.generate(generation).catch(async (error) => {
        if (error instanceof ModelError) await spend(error.usage);
        throw error;
      });
      await spend(result.usage);
      return result;
    },
  };
}
