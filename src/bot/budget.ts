// The team's daily budget for the language model. It counts what the bot uses: answers, and describing tables.
import type { App } from "../app.ts";
import { type LanguageModel, ModelError, type Usage } from "../models/language/language-model.ts";
import { type Queryable, sql } from "../store/database.ts";

export interface Spending {
  tokens: number;
  cost: number;
}

const TODAY = sql`(now() at time zone 'UTC')::date`;

export async function spentToday(db: Queryable): Promise<Spending> {
  const [spent] = await db.query<Spending>(
    sql`select tokens::float8, cost from footnote.spending where day = ${TODAY}`,
  );
  return spent ?? { tokens: 0, cost: 0 };
}

export async function isOverBudget({ db, config, models }: App): Promise<boolean> {
  if (!models.llm) return false;
  const { dailyTokens, dailyCost = Number.POSITIVE_INFINITY } = config.limits;
  const { tokens, cost } = await spentToday(db);
  return (dailyTokens > 0 && tokens >= dailyTokens) || cost >= dailyCost;
}

/** The app with a language model whose use is counted or, past the budget, with none. */
export async function withinBudget(app: App): Promise<App> {
  const llm = app.models.llm && !(await isOverBudget(app)) ? metered(app.models.llm, app) : undefined;
  return { ...app, models: { ...app.models, llm } };
}

function metered(model: LanguageModel, { db, config }: App): LanguageModel {
  async function spend({ inputTokens, outputTokens }: Usage): Promise<void> {
    const { inputPrice = 0, outputPrice = 0 } = config.llm;
    await db.query(sql`
      insert into footnote.spending as old (day, tokens, cost)
      values (${TODAY}, ${inputTokens + outputTokens}, ${(inputTokens * inputPrice + outputTokens * outputPrice) / 1e6})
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
